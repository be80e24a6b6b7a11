package badgerstore

import (
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/dgraph-io/badger/v4"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/badgerdb"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/folder"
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
		folder.FormatText(5):       "format version 5",
		"postern inbox format 0\n": "names no format version",
		"\x00\x00":                 "names no format version",
		"":                         "names no format version",
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, folder.FormatFile), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		wantRefusal(t, dir, reason)
		if folder.Exists(filepath.Join(dir, badger.ManifestFilename)) {
			t.Errorf("a folder of format %q was written to", content)
		}
	}
}

func TestANewFolderIsMadeAndRecordsItsFormat(t *testing.T) {
	r := rigAt(t, filepath.Join(t.TempDir(), "not", "there"))
	content, err := os.ReadFile(filepath.Join(r.dir, folder.FormatFile))
	r.Must(err)
	storetest.Equal(r.Driver, "format", string(content), folder.FormatText(2))
}

func TestAnotherProgramsDatabaseIsRefused(t *testing.T) {
	dir := t.TempDir()
	db, err := badger.Open(badger.DefaultOptions(dir).WithLogger(nil).WithMemTableSize(badgerdb.MemtableSize))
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

func TestAFolderWithoutItsFormatFileIsRecognised(t *testing.T) {
	t.Parallel()
	for name, harm := range map[string]func(path string) error{
		"deleted": os.Remove,
		"empty":   func(path string) error { return os.Truncate(path, 0) },
		"with a flipped bit in its version": func(path string) error {
			return os.WriteFile(path, []byte(strings.Replace(folder.FormatText(2), "2", "3", 1)), 0o600)
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			r.Fill()
			want := r.content()
			r.Must(harm(filepath.Join(r.dir, folder.FormatFile)))
			r.Reopen()
			r.wantContent(want)
			storetest.Equal(r.Driver, "findings", r.s.TakeFindings(), inbox.Findings{Problems: []string{folder.FormatDamage}})
			r.Reopen()
			r.wantSound()
		})
	}
}

func TestAFolderThatWasMadeForEveryoneBecomesPrivate(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such modes")
	}
	dir := t.TempDir()
	if err := os.Chmod(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	r := rigAt(t, dir)
	r.Fill()
	r.Reopen()
	r.Must(filepath.Walk(dir, func(path string, info fs.FileInfo, err error) error {
		if err == nil && info.Mode().Perm()&0o077 != 0 {
			t.Errorf("%s has mode %v", path, info.Mode())
		}
		return err
	}))
}
