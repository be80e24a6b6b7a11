package main

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"os/signal"
	"sync"
	"syscall"

	"github.com/postern-gateway/postern/gateway"
	"github.com/postern-gateway/postern/gateway/config"
)

type serveCommand struct{}

func (*serveCommand) Help() string {
	return `Logs go to stderr. SIGHUP reloads the configuration. SIGTERM or Ctrl-C stops the gateway once
the work in progress is done; a second one stops it at once.

Example:

	postern serve --config /etc/postern/postern.yaml`
}

func (*serveCommand) Run(in *invocation) error {
	// This comes first: until it is called, a SIGHUP would end the process.
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	ctx := untilStopped()

	cfg, err := config.Load(in.configPath())
	if err != nil {
		return err
	}
	limitMemory(cfg)
	addSpareThreads(cfg)
	makeNewFilesPrivate()
	level := new(slog.LevelVar)
	level.Set(cfg.Log.Level)
	var handler slog.Handler = slog.NewTextHandler(in.stderr, &slog.HandlerOptions{Level: level})
	if cfg.Log.JSON || in.JSON {
		handler = slog.NewJSONHandler(in.stderr, &slog.HandlerOptions{Level: level})
	}
	logger := slog.New(handler)

	if err := serve(ctx, cfg, gateway.Options{Logger: logger, LogLevel: level}, hangups); err != nil {
		logger.Error("cannot serve", "error", err) // logged, so that a JSON log collector keeps it
		return errReported
	}
	return nil
}

func serve(ctx context.Context, cfg *config.Config, options gateway.Options, hangups <-chan os.Signal) error {
	listeners, err := gateway.Listen(cfg)
	if err != nil {
		return err
	}
	g, err := gateway.New(cfg, options)
	if err != nil {
		return errors.Join(err, listeners.Close())
	}

	ctx, cancel := context.WithCancel(ctx)
	var reloading sync.WaitGroup
	reloading.Go(func() { reloadOnHangup(ctx, g, hangups) })
	err = g.Serve(ctx, listeners)
	cancel()
	reloading.Wait()
	return errors.Join(err, g.Close())
}

func reloadOnHangup(ctx context.Context, g *gateway.Gateway, hangups <-chan os.Signal) {
	for {
		select {
		case <-hangups:
			_, _ = g.Reload() // it logs its result
		case <-ctx.Done():
			return
		}
	}
}
