// Package dispatch sends the inbox's deliveries to their targets, and retries each until it is accepted
// or dead. It is plumbing of the gateway and is only kept for compatibility: to embed Postern, use package gateway.
//
// Every target has a loop of its own (see worker.run), so a slow one delays no other. The backlog and
// the retry schedule are in the inbox; a loop holds only the attempts that are under way.
package dispatch

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

// Dispatcher runs the loops of all targets.
type Dispatcher struct {
	// Observe, if set before the first Configure, is told of every attempt that ends. It is called
	// from many goroutines, and must not block.
	Observe func(target string, e *inbox.Event, r *inbox.Result)
	// ObjectDamaged is like Observe, for each attempt that goes out without its event's object since that cannot be read.
	ObjectDamaged func(e *inbox.Event)

	queue      inbox.Queue
	log        *slog.Logger
	gatherTime time.Duration // tests replace it

	attempts context.Context // ends when attempts under way are to be abandoned
	abandon  context.CancelFunc
	stop     chan struct{}
	running  sync.WaitGroup

	mu      sync.Mutex
	workers map[string]*worker       // nil after Stop
	clients map[string]*targetClient // of the configured targets
	sources map[string]Source
}

// New returns a dispatcher without targets.
func New(queue inbox.Queue, log *slog.Logger) *Dispatcher {
	d := &Dispatcher{queue: queue, log: log, gatherTime: gatherTime, stop: make(chan struct{}), workers: map[string]*worker{}}
	d.attempts, d.abandon = context.WithCancel(context.Background())
	return d
}

// Configure sets the targets, all at once. An unchanged target keeps its connections, attempts under way
// finish with their old settings, and deliveries to a target that is left out stay in the inbox. The
// sources, by name, sign the original format.
func (d *Dispatcher) Configure(targets map[string]Target, sources map[string]Source) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.workers == nil {
		return
	}
	for name := range targets {
		if d.workers[name] == nil {
			d.workers[name] = newWorker(d, name)
			d.running.Go(d.workers[name].run)
			d.running.Go(d.workers[name].capRetries)
		}
	}
	previous := d.clients
	d.clients, d.sources = map[string]*targetClient{}, sources
	for name, w := range d.workers {
		if t, ok := targets[name]; ok {
			d.clients[name] = newTargetClient(t, sources, previous[name], w.log)
		}
		c := d.clients[name]
		w.pull.setClient(c) // not in the loop, so that no consumer finds the target missing once this has returned
		w.do(func() { w.configure(c) })
	}
}

// SetPaused stores whether a target is paused. Once it has paused one, no new attempt starts.
func (d *Dispatcher) SetPaused(ctx context.Context, target string, paused bool) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := d.queue.SetPaused(ctx, target, paused); err != nil {
		return err
	}
	if w := d.workers[target]; w != nil {
		w.do(func() { w.setPaused(paused) })
	}
	return nil
}

// Stop lets the attempts under way end and records them. When ctx ends it abandons the others, which
// stay pending, and stay claimed until the inbox is opened again.
func (d *Dispatcher) Stop(ctx context.Context) {
	d.mu.Lock()
	if d.workers != nil {
		d.workers = nil
		close(d.stop)
	}
	d.mu.Unlock()
	defer d.abandon()
	defer context.AfterFunc(ctx, d.abandon)()
	d.running.Wait()
}

func (d *Dispatcher) stopping() bool {
	select {
	case <-d.stop:
		return true
	default:
		return false
	}
}
