package config

import "log/slog"

var logLevels = map[string]slog.Level{
	"debug": slog.LevelDebug,
	"info":  slog.LevelInfo,
	"warn":  slog.LevelWarn,
	"error": slog.LevelError,
}

func readLog(v value) Log {
	b := v.block("level", "format")
	return Log{
		Level: choice(b.get("level"), slog.LevelInfo, logLevels),
		JSON:  choice(b.get("format"), false, map[string]bool{"text": false, "json": true}),
	}
}
