package badgerstore

import (
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dgraph-io/badger/v4"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
)

// wantRefusal opens a folder twice, to show that a refusal leaves it unlocked.
func wantRefusal(t *testing.T, dir, reason string) {
	t.Helper()
	for range 2 {
		s, err := Open(Options{Path: dir, Logger: slog.New(slog.DiscardHandler)})
		if err == nil {
			t.Fatalf("the folder opened (and closed with %v)", s.Close())
		}
		if !strings.Contains(err.Error(), reason) || !strings.Contains(err.Error(), dir) {
			t.Fatalf("got %q, want the folder and %q", err, reason)
		}
	}
}

func TestAnUnknownFormatIsRefusedUntouched(t *testing.T) {
	for content, reason := range map[string]string{
		"postern inbox format 2\n": "format version 2",
		"postern inbox format 0\n": "names no format version",
		"\x00\x00":                 "names no format version",
		"":                         "names no format version",
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, formatFile), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		wantRefusal(t, dir, reason)
		if exists(filepath.Join(dir, badger.ManifestFilename)) {
			t.Errorf("a folder of format %q was written to", content)
		}
	}
}

func TestANewFolderIsMadeAndRecordsItsFormat(t *testing.T) {
	r := rigAt(t, filepath.Join(t.TempDir(), "not", "there"))
	content, err := os.ReadFile(filepath.Join(r.dir, formatFile))
	r.Must(err)
	storetest.Equal(r.Driver, "format", string(content), "postern inbox format 1\n")
}

func TestAnotherProgramsDatabaseIsRefused(t *testing.T) {
	dir := t.TempDir()
	db, err := badger.Open((&store{dir: dir, log: slog.New(slog.DiscardHandler)}).indexOptions())
	if err == nil {
		err = db.Close()
	}
	if err != nil {
		t.Fatal(err)
	}
	wantRefusal(t, dir, "it is not an inbox")
}

func TestASecondOpenerIsRefusedAndHarmsNothing(t *testing.T) {
	r := newRig(t)
	wantRefusal(t, r.dir, "another Postern is using it")
	r.Add("a")
}

func TestAnUnfinishedImportIsNeverServed(t *testing.T) {
	r := newRig(t)
	r.WantError("Import", r.Store.Import(t.Context(), storetest.Yield([]*inbox.Item{{Paused: "a"}}, errInjected)), errInjected)
	r.Must(r.Store.Close())
	wantRefusal(t, r.dir, "restore into it did not finish")
}
