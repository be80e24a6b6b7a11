package badgerstore

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"github.com/dgraph-io/badger/v4"

	"github.com/postern-gateway/postern/inbox/badgerstore/internal/badgerdb"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/health"
)

const (
	// maintenanceInterval is how often the writer checks the disk, and tries to recover from a fault.
	maintenanceInterval = 250 * time.Millisecond
	// reopenWaitTimeout is how long writes wait for the index to be reopened, before they are refused.
	reopenWaitTimeout = 3 * time.Second
)

// A change is one step of a batch. If it returns an error it must have written nothing, as the rest
// of the batch goes on.
type change func(*batch) error

// op is a change that someone waits for.
type op struct {
	change change
	err    error
	done   *sync.WaitGroup
}

// write sends changes to the writer, waits for their commit, and returns the first error. They are committed in order, but
// not atomically. ctx can end the wait to enter the writer's queue, but not the wait for a sync.
func (s *store) write(ctx context.Context, changes ...change) error {
	var done sync.WaitGroup
	ops := make([]op, len(changes))
	var err error
	for i := 0; i < len(ops) && err == nil; i++ {
		ops[i] = op{change: changes[i], done: &done}
		done.Add(1)
		if err = s.submit(ctx, &ops[i]); err != nil {
			done.Done()
		}
	}
	done.Wait()
	for i := 0; i < len(ops) && err == nil; i++ {
		err = ops[i].err
	}
	return err
}

func (s *store) submit(ctx context.Context, o *op) error {
	s.opsLock.RLock()
	defer s.opsLock.RUnlock()
	if s.closed {
		return health.ErrClosed
	}
	select {
	case s.ops <- o:
		return nil
	default:
	}
	select {
	case s.ops <- o:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s *store) runWriter() {
	for {
		select {
		case first, open := <-s.ops:
			if !open {
				return
			}
			s.runBatch(first)
		case <-s.maintenanceTicks:
			s.maintain()
		case <-s.wakeWriter:
			s.maintain()
		}
	}
}

// runBatch commits the first op together with all that are waiting. It never sleeps to wait for more.
func (s *store) runBatch(first *op) {
	ops := []*op{first}
	err := s.commitOps(&ops)
	if errors.Is(err, badgerdb.ErrDamaged) || errors.Is(err, badgerdb.ErrSuspect) {
		s.journal.Rollback()
		s.noticeDamage(s.failIndex(err))
	}
	for _, o := range ops {
		if err != nil {
			o.err = err
		}
		o.done.Done()
	}
}

// commitOps runs the first op and those that are waiting, appends the latter to ops, and commits.
func (s *store) commitOps(ops *[]*op) (err error) {
	defer badgerdb.CatchPanic(&err, debug.SetPanicOnFault(true))
	if s.db == nil || s.mustReopen {
		return s.unavailable()
	}
	b, err := s.begin()
	if err != nil {
		return err
	}
	b.run((*ops)[0])
	s.runWaiting(b, ops)
	// Requests that are ready to run get their turn first, and so share this sync. An idle gateway has none, and goes on at once.
	runtime.Gosched()
	s.runWaiting(b, ops)
	return b.commit()
}

func (s *store) runWaiting(b *batch, ops *[]*op) {
	for o := s.nextWaiting(b); o != nil; o = s.nextWaiting(b) {
		*ops = append(*ops, o)
		b.run(o)
	}
}

func (b *batch) run(o *op) {
	o.err = o.change(b)
	b.fail(badgerdb.OnlyDamage(o.err))
}

func (s *store) nextWaiting(b *batch) *op {
	if b.full() {
		return nil
	}
	select {
	case o := <-s.ops:
		return o
	default:
		return nil
	}
}

func (s *store) maintain() {
	if problem := cmp.Or(s.damage.Load(), s.suspicion.Load()); problem != nil && !s.mustReopen {
		_ = s.failIndex(*problem) // it only returns its argument
	}
	if s.db == nil || s.mustReopen {
		s.tryReopen()
		return
	}
	s.discardOldVersions()
	s.countPending()
	if err := s.health.Measure(); err == nil && s.health.Fault() != nil {
		s.health.SetFault(s.journal.Probe())
	} else if err != nil && !errors.Is(err, health.ErrNoSpace) {
		s.health.SetFault(err)
	}
}

func (s *store) tryReopen() {
	// A backup keeps the index open for as long as its client takes. Waiting for it here would leave senders hanging, while
	// a quick refusal makes them retry.
	if !s.purging.TryLock() {
		return
	}
	defer s.purging.Unlock()
	s.mustReopen = false
	s.reopening.Store(true)
	defer s.reopening.Store(false)

	// A rebuild can take long, and Badger does not close until the disk works again. So after a short wait, refuse the
	// queued writes.
	reopened := make(chan error)
	go func() { reopened <- s.reopen() }()
	var ops <-chan *op
	for timeout := time.After(reopenWaitTimeout); ; {
		select {
		case <-timeout:
			ops = s.ops
		case o, open := <-ops:
			if open {
				o.err = s.unavailable()
				o.done.Done()
			} else {
				ops = nil
			}
		case err := <-reopened:
			s.mustReopen = err != nil
			s.reopenFailed.Store(err != nil)
			s.health.EndReopening(err)
			return
		}
	}
}

// signal wakes the receiver of a channel with a buffer of one, and never blocks.
func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// chunkSize is how many keys a long task reads from one snapshot and then changes.
const chunkSize = 256

// sweep commits a change for each key under a prefix, in chunks. from and until bound the keys, and may be nil. plan
// returns nil for a key that needs no change. It sees only a snapshot, so its change must read the key again.
func (s *store) sweep(ctx context.Context, prefix, from, until []byte, plan func(*badger.Item) change) error {
	for more := true; more; {
		if err := ctx.Err(); err != nil {
			return err
		}
		var changes []change
		err := s.view(func(r reader) error {
			more = false
			seen := 0
			for item := range r.forward(prefix, from) {
				if until != nil && bytes.Compare(item.Key(), until) >= 0 {
					break
				}
				seen++
				if seen > chunkSize {
					from, more = item.KeyCopy(nil), true
					break
				}
				if c := plan(item); c != nil {
					changes = append(changes, c)
				}
			}
			return nil
		})
		if err == nil {
			err = s.write(ctx, changes...)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
