package console_test

import (
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"testing"

	"github.com/postern-gateway/postern/gateway/internal/console"
)

func serve(method, path string, header http.Header) *httptest.ResponseRecorder {
	request, answer := httptest.NewRequest(method, path, nil), httptest.NewRecorder()
	request.Header = header
	console.NewHandler().ServeHTTP(answer, request)
	return answer
}

func TestEveryFileIsServedWithItsTypeAndCanBeCached(t *testing.T) {
	err := fs.WalkDir(os.DirFS("web"), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		answer := serve(http.MethodGet, "/"+name, nil)
		if answer.Code != http.StatusOK || answer.Header().Get("Content-Type") == "" || answer.Header().Get("Content-Security-Policy") == "" {
			t.Errorf("%s: %d with %v", name, answer.Code, answer.Header())
		}
		equal(t, name+" again", serve(http.MethodGet, "/"+name, http.Header{"If-None-Match": {answer.Header().Get("ETag")}}).Code, http.StatusNotModified)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestTheIconThatBrowsersAskForIsTheLogo(t *testing.T) {
	answer := serve(http.MethodGet, "/favicon.ico", nil)
	equal(t, "status", answer.Code, http.StatusOK)
	equal(t, "type", answer.Header().Get("Content-Type"), "image/svg+xml")
	equal(t, "content", answer.Body.String(), serve(http.MethodGet, "/logo.svg", nil).Body.String())
}

func TestNothingButItsFilesIsServed(t *testing.T) {
	for _, path := range []string{"/lib", "/lib/", "/../console.go", "/hooks/openai"} {
		equal(t, path, serve(http.MethodGet, path, nil).Code, http.StatusNotFound)
	}
	equal(t, "a post", serve(http.MethodPost, "/", nil).Code, http.StatusMethodNotAllowed)
}
