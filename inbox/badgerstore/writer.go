package badgerstore

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"
)

// upkeepInterval is how often an idle writer looks at the disk, and tries to get over a fault.
const upkeepInterval = 250 * time.Millisecond

// A change is one step of a batch. If it returns an error it must have written nothing, as the rest
// of the batch goes on.
type change func(*batch) error

// op is a change that someone waits for.
type op struct {
	change change
	err    error
	done   *sync.WaitGroup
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
		first.err = err
		first.done.Done()
		return
	}
	var ops []*op
	for o := first; o != nil; o = s.nextWaiting(b) {
		o.err = o.change(b)
		ops = append(ops, o)
	}
	err = b.commit()
	for _, o := range ops {
		o.err = cmp.Or(err, o.err)
		o.done.Done()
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
	err := s.reopen()
	s.mustReopen = err != nil
	s.health.setFault(err)
}
