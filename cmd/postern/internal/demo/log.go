package demo

import "log/slog"

// meantFailures keeps out of the log what the showcase's failing targets cause, since that is their part.
type meantFailures struct{ slog.Handler }

func (m meantFailures) WithAttrs(attrs []slog.Attr) slog.Handler {
	for _, a := range attrs {
		if a.Equal(slog.String("target", "billing")) || a.Equal(slog.String("target", "support")) {
			return slog.DiscardHandler
		}
	}
	return meantFailures{m.Handler.WithAttrs(attrs)}
}
