package gateway

import (
	"context"
	"log/slog"
	"strings"
	"sync"
	"time"
)

const (
	noiseWindow   = time.Minute
	linesInWindow = 10
)

// noiseLog logs what outsiders can cause at any rate. Each kind of line gets a few per minute, and
// then one that counts the rest, so a flood of one kind neither fills the log nor hides another.
type noiseLog struct {
	log *slog.Logger

	mu     sync.Mutex
	counts map[noiseKind]int // in this window
	timer  *time.Timer
}

type noiseKind struct{ message, kind string }

func newNoiseLog(log *slog.Logger) *noiseLog {
	return &noiseLog{log: log, counts: map[noiseKind]int{}}
}

// warn logs a line. No part of kind may come from outside.
func (n *noiseLog) warn(message, kind string, attrs ...slog.Attr) {
	key := noiseKind{message, kind}
	n.mu.Lock()
	if n.timer == nil {
		n.timer = time.AfterFunc(noiseWindow, n.flush)
	}
	n.counts[key]++
	quiet := n.counts[key] > linesInWindow
	n.mu.Unlock()
	if !quiet {
		n.log.LogAttrs(context.Background(), slog.LevelWarn, message, attrs...)
	}
}

// flush ends the window.
func (n *noiseLog) flush() {
	n.mu.Lock()
	counts := n.counts
	if n.timer != nil {
		n.timer.Stop()
	}
	n.counts, n.timer = map[noiseKind]int{}, nil
	n.mu.Unlock()
	for key, count := range counts {
		if count > linesInWindow {
			n.log.Warn(key.message, "kind", key.kind, "not_logged", count-linesInWindow)
		}
	}
}

// Write takes net/http's own complaints, such as failed TLS handshakes.
func (n *noiseLog) Write(line []byte) (int, error) {
	text := strings.TrimSpace(string(line))
	if strings.HasPrefix(text, "http: panic") {
		n.warn("a handler panicked", "panic", slog.String("error", text))
	} else {
		n.warn("a connection failed", "http", slog.String("error", clip(text, 200)))
	}
	return len(line), nil
}
