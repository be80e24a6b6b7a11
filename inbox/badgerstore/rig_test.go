package badgerstore

import (
	"bytes"
	"errors"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/dgraph-io/badger/v4"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
)

const (
	testReserve = 256 << 20
	plenty      = 1 << 40
)

var (
	epoch       = storetest.Epoch
	expiry      = epoch.Add(storetest.Retention + time.Second)
	toTarget    = storetest.To(storetest.Target)
	errInjected = errors.New("injected fault")
)

// A rig is a store on a real folder, with faults to switch on and a clock for its upkeep.
type rig struct {
	*storetest.Driver
	dir   string
	s     *store
	log   logBuffer
	ticks chan time.Time
	free  atomic.Int64

	journalSync, beforeCommit, afterCommit, indexSync seam
}

// A seam counts the calls that pass a point, and runs the hook that a test has set there.
type seam struct {
	calls atomic.Int64
	hook  atomic.Pointer[func() error]
}

func (s *seam) pass() error {
	s.calls.Add(1)
	if hook := s.hook.Swap(nil); hook != nil {
		return (*hook)()
	}
	return nil
}

// once sets a hook for the next call, and fails the test if none comes.
func (s *seam) once(t *testing.T, hook func() error) {
	s.hook.Store(&hook)
	t.Cleanup(func() {
		if s.hook.Load() != nil {
			t.Error("a fault never fired")
		}
	})
}

func (s *seam) failOnce(t *testing.T) { s.once(t, func() error { return errInjected }) }

// holdOnce stops the next call, closing reached, until release is called.
func (s *seam) holdOnce(t *testing.T) (reached <-chan struct{}, release func()) {
	arrived, released := make(chan struct{}), make(chan struct{})
	s.once(t, func() error {
		close(arrived)
		<-released
		return nil
	})
	release = sync.OnceFunc(func() { close(released) })
	t.Cleanup(release)
	return arrived, release
}

type logBuffer struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *logBuffer) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(p)
}

func (l *logBuffer) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}

func newRig(t *testing.T) *rig {
	t.Parallel()
	return rigAt(t, t.TempDir())
}

func rigAt(t *testing.T, dir string) *rig {
	t.Helper()
	r := &rig{dir: dir, ticks: make(chan time.Time)}
	r.free.Store(plenty)
	r.Driver = storetest.Start(t, func(*testing.T) func() (inbox.Store, error) { return r.open })
	return r
}

func (r *rig) open() (inbox.Store, error) {
	s, err := newStore(Options{Path: r.dir, Reserve: testReserve, Logger: slog.New(slog.NewTextHandler(&r.log, nil))})
	if err != nil {
		return nil, err
	}
	r.s, s.upkeepTicks = s, r.ticks
	s.health.freeSpace = func(string) (int64, error) {
		if free := r.free.Load(); free >= 0 {
			return free, nil
		}
		return 0, errInjected
	}
	syncJournal, commitIndex := s.journal.sync, s.commitIndex
	s.journal.sync = func(f *os.File) error { return errors.Join(r.journalSync.pass(), syncJournal(f)) }
	s.commitIndex = func(txn *badger.Txn, version uint64) error {
		if err := r.beforeCommit.pass(); err != nil {
			return err
		}
		return errors.Join(commitIndex(txn, version), r.afterCommit.pass())
	}
	s.syncIndex = func(db *badger.DB) error { return errors.Join(r.indexSync.pass(), db.Sync()) }
	return s, s.start()
}

// upkeep has the writer do one round of upkeep, and waits for its end.
func (r *rig) upkeep() {
	r.ticks <- epoch
	_ = r.s.write(r.Context(), func(*batch) error { return nil }) // it fails while the store is broken
}

func (r *rig) tryAdd(key string, options ...storetest.Option) (inbox.Receipt, error) {
	return r.Store.Add(r.Context(), storetest.NewArrival(key, options...))
}

// awaitQueued waits until this many changes wait for the writer.
func (r *rig) awaitQueued(ops int) {
	r.Helper()
	for deadline := time.Now().Add(time.Minute); len(r.s.ops) < ops; runtime.Gosched() {
		if time.Now().After(deadline) {
			r.Fatalf("%d changes wait for the writer, want %d", len(r.s.ops), ops)
		}
	}
}

func (r *rig) wantLogged(text string) {
	r.Helper()
	if log := r.log.String(); !strings.Contains(log, text) {
		r.Fatalf("the log lacks %q:\n%s", text, log)
	}
}

func (r *rig) wantBody(id inbox.ID, key string) {
	r.Helper()
	storetest.Equal(r.Driver, "body", string(r.Request(id).Body), "body of "+key)
}

// damage overwrites a value in the index with one that fails its checksum.
func (r *rig) damage(key []byte) {
	r.Helper()
	r.Must(r.s.write(r.Context(), func(b *batch) error {
		item, err := b.txn.Get(key)
		if err != nil {
			return err
		}
		value, err := item.ValueCopy(nil)
		value[0] ^= 1
		b.putBytes(key, value)
		return err
	}))
}

// keys counts the index's keys of one kind.
func (r *rig) keys(prefix ...byte) (count int) {
	r.Must(r.s.view(func(index reader) error {
		for range index.forward(prefix, nil) {
			count++
		}
		return nil
	}))
	return count
}

// crash returns a copy of the live folder, which is what a killed process leaves.
func (r *rig) crash() string {
	r.Helper()
	copied := r.TempDir()
	r.Must(filepath.WalkDir(r.dir, func(path string, entry fs.DirEntry, err error) error {
		to := filepath.Join(copied, strings.TrimPrefix(path, r.dir))
		if err != nil || entry.IsDir() {
			return errors.Join(err, os.MkdirAll(to, 0o700))
		}
		content, err := os.ReadFile(path)
		// Badger's files are mostly holes, and stay so.
		return errors.Join(err, os.WriteFile(to, trimZeros(content), 0o600), os.Truncate(to, int64(len(content))))
	}))
	return copied
}

func trimZeros(data []byte) []byte {
	for zeros := make([]byte, 4096); bytes.HasSuffix(data, zeros); {
		data = data[:len(data)-len(zeros)]
	}
	return data
}

// onlyFile returns the one file that matches a pattern.
func (r *rig) onlyFile(pattern ...string) string {
	r.Helper()
	matches, err := filepath.Glob(filepath.Join(pattern...))
	if err != nil || len(matches) != 1 {
		r.Fatalf("%v matches %v (%v), want one file", pattern, matches, err)
	}
	return matches[0]
}

// flip changes a file where it first holds the marker.
func (r *rig) flip(path string, marker []byte) {
	r.Helper()
	content, err := os.ReadFile(path)
	r.Must(err)
	at := bytes.Index(content, marker)
	if at < 0 {
		r.Fatalf("%s does not hold %q", path, marker)
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	r.Must(err)
	_, err = file.WriteAt([]byte{^content[at]}, int64(at))
	r.Must(errors.Join(err, file.Close()))
}
