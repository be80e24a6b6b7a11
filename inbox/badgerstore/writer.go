package badgerstore

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"
)

const (
	// upkeepInterval is how often the writer syncs the index, looks at the disk, and tries to get over a fault.
	upkeepInterval = 250 * time.Millisecond
	// reopenPatience is how long writes wait for the index to be reopened.
	reopenPatience = 3 * time.Second
)

// A change is one step of a batch. If it returns an error it must have written nothing, as the rest
// of the batch goes on.
type change func(*batch) error

// op is a change that someone waits for.
type op struct {
	change change
	event  bool // the change adds events, and writes only what their journal entries stand for
	err    error
	done   *sync.WaitGroup
}

func (o *op) end(err error) {
	o.err = err
	o.done.Done()
}

// write has the writer commit the changes in order, though not as one, and returns the first error.
// ctx can end the wait for a place in the writer's queue, but not the wait for a sync.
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
	for i := range ops {
		err = cmp.Or(err, ops[i].err)
	}
	return err
}

// writeEvents is write for a change that only adds events.
func (s *store) writeEvents(ctx context.Context, add change) error {
	o := &op{change: add, event: true, done: new(sync.WaitGroup)}
	o.done.Add(1)
	if err := s.submit(ctx, o); err != nil {
		return err
	}
	o.done.Wait()
	return o.err
}

func (s *store) submit(ctx context.Context, o *op) error {
	s.intake.RLock()
	defer s.intake.RUnlock()
	if s.closed {
		return errClosed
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
	defer close(s.stopped)
	for {
		select {
		case first, open := <-s.ops:
			if !open {
				return
			}
			s.runBatch(first)
		case <-s.upkeepTicks:
			s.upkeep()
		}
	}
}

// runBatch commits the first op together with all that are waiting. It never waits for more.
func (s *store) runBatch(first *op) {
	b, err := s.begin()
	if err != nil {
		first.end(err)
		return
	}
	var ops []*op
	for o := first; o != nil; o = s.nextWaiting(b) {
		o.err = o.change(b)
		b.unjournaled = b.unjournaled || !o.event
		ops = append(ops, o)
	}
	err = b.commit()
	for _, o := range ops {
		o.end(cmp.Or(err, o.err))
	}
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

func (s *store) upkeep() {
	if s.db == nil || s.mustReopen {
		s.tryReopen()
		return
	}
	if s.unsynced {
		if err := s.syncNow(); err != nil {
			_ = s.failIndex(err) // nobody waits for this one
			return
		}
	}
	oldest, _ := s.snapshots.bounds()
	s.db.SetDiscardTs(oldest)
	if err := s.health.measure(); err == nil && s.health.lastFault() != nil {
		s.health.setFault(s.journal.probe())
	} else if err != nil && !errors.Is(err, errNoRoom) {
		s.health.setFault(err)
	}
}

func (s *store) tryReopen() {
	// A backup holds the index open for as long as its reader likes. Waiting for it here would leave
	// senders hanging, where a quick refusal has them try again.
	if !s.purging.TryLock() {
		return
	}
	defer s.purging.Unlock()
	s.mustReopen = false // so that the salvage may write

	// Badger does not close until the disk works again, so past a short wait senders are refused.
	reopened := make(chan error)
	go func() { reopened <- s.reopen() }()
	var ops <-chan *op
	for impatient := time.After(reopenPatience); ; {
		select {
		case <-impatient:
			ops = s.ops
		case o, open := <-ops:
			if open {
				o.end(cmp.Or(s.health.lastFault(), errClosed))
			} else {
				ops = nil
			}
		case err := <-reopened:
			s.mustReopen = err != nil
			s.health.setFault(err)
			return
		}
	}
}
