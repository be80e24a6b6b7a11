package badgerstore

import (
	"log/slog"
	"testing"

	"go.uber.org/goleak"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
)

// TestMain fails the package if any store leaves a goroutine behind.
func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestConformance(t *testing.T) {
	t.Parallel()
	storetest.Run(t, func(t *testing.T) func() (inbox.Store, error) {
		options := Options{Path: t.TempDir(), Logger: slog.New(slog.DiscardHandler)}
		return func() (inbox.Store, error) { return Open(options) }
	})
}
