// Package gateway is Postern put together: the public door, the inbox, the dispatcher and the admin API.
//
// Start with ingress.go, which holds the whole path of a request.
package gateway

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/gateway/internal/admin"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore"
	"github.com/postern-gateway/postern/routes/dispatch"
)

// deliveryDrain is how long Close waits for attempts that are under way.
const deliveryDrain = 10 * time.Second

// Options are what a gateway needs besides its configuration.
type Options struct {
	// Logger defaults to [slog.Default].
	Logger *slog.Logger
	// LogLevel, if set, follows the configuration's log.level.
	LogLevel *slog.LevelVar
}

// Gateway receives, keeps and delivers events.
type Gateway struct {
	log        *slog.Logger
	logLevel   *slog.LevelVar
	store      inbox.Store
	dispatcher *dispatch.Dispatcher
	memory     bodyMemory
	noise      *noiseLog

	routingLarge sync.Mutex

	reloading sync.Mutex
	current   atomic.Pointer[settings]
	draining  atomic.Bool

	stopPurging context.CancelFunc
	purging     sync.WaitGroup
}

// New opens the inbox and starts to deliver what it holds. To take requests, call [Gateway.Serve], or
// mount [Gateway.Handler] in a server of your own. Then call [Gateway.Close].
func New(cfg *config.Config, o Options) (*Gateway, error) {
	log := cmp.Or(o.Logger, slog.Default())
	store, err := openInbox(cfg, log)
	if err != nil {
		return nil, err
	}
	return newOnStore(cfg, o, store)
}

func openInbox(cfg *config.Config, log *slog.Logger) (inbox.Store, error) {
	return badgerstore.Open(badgerstore.Options{Path: cfg.Inbox.Path, Reserve: cfg.Inbox.Reserve, Logger: log})
}

func newOnStore(cfg *config.Config, o Options, store inbox.Store) (*Gateway, error) {
	log := cmp.Or(o.Logger, slog.Default())
	g := &Gateway{
		log:        log,
		logLevel:   cmp.Or(o.LogLevel, new(slog.LevelVar)),
		store:      store,
		dispatcher: dispatch.New(store, log),
		memory:     newBodyMemory(cfg.Limits),
		noise:      newNoiseLog(log),
	}
	if err := g.apply(cfg); err != nil {
		return nil, errors.Join(err, store.Close())
	}
	ctx, cancel := context.WithCancel(context.Background())
	g.stopPurging = cancel
	g.purging.Go(func() { g.purgeRegularly(ctx) })
	return g, nil
}

// AdminHandler returns the admin API. Keep it away from the public.
func (g *Gateway) AdminHandler() http.Handler {
	return admin.NewHandler(admin.Backend{
		Store:      g.store,
		Dispatcher: g.dispatcher,
		Config:     func() *config.Config { return g.current.Load().Config },
		Reload:     g.Reload,
		Log:        g.log,
	})
}

// Close lets deliveries that are under way end, and closes the inbox. Whatever is still owed is
// delivered after the next start.
func (g *Gateway) Close() error {
	g.draining.Store(true)
	g.stopPurging()
	ctx, cancel := context.WithTimeout(context.Background(), deliveryDrain)
	defer cancel()
	g.dispatcher.Stop(ctx)
	g.purging.Wait()
	g.noise.flush()
	return g.store.Close()
}
