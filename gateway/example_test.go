package gateway_test

import (
	"bytes"
	"fmt"
	"log"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"time"

	"github.com/postern-gateway/postern/gateway"
	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/providers"
)

// The gateway in a server of your own. That server's timeouts and limits then apply, in place of
// those of Gateway.Serve.
func Example_mount() {
	folder, err := os.MkdirTemp("", "postern")
	check(err)
	defer func() { check(os.RemoveAll(folder)) }()
	path := filepath.Join(folder, "postern.yaml")
	check(os.WriteFile(path, []byte("sources: {stripe: {secret: whsec_example}}"), 0o600))

	cfg, err := config.Load(path)
	check(err)
	g, err := gateway.New(cfg, gateway.Options{Logger: slog.New(slog.DiscardHandler)})
	check(err)
	defer func() { check(g.Close()) }() // after the server has stopped

	mux := http.NewServeMux()
	mux.Handle("/hooks/", g.Handler()) // g.AdminHandler() belongs on another, private port
	mux.HandleFunc("/", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "the rest of your site") })
	server := httptest.NewServer(mux)
	defer server.Close()

	// What Stripe would do.
	stripe, _ := providers.Lookup("stripe")
	signer, err := stripe.NewSigner("whsec_example")
	check(err)
	body := stripe.Sample("evt_1", time.Now())
	request, err := http.NewRequest(http.MethodPost, server.URL+"/hooks/stripe", bytes.NewReader(body))
	check(err)
	signer.Sign(request.Header, providers.Message{Time: time.Now(), Body: body})
	response, err := server.Client().Do(request)
	check(err)
	defer response.Body.Close()
	fmt.Println(response.Status)
	// Output: 200 OK
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
