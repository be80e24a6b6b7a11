package pgstore

import (
	"context"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/postern-gateway/postern/inbox/internal/storetest"
	"github.com/postern-gateway/postern/internal/pgtest"
	"github.com/postern-gateway/postern/internal/testenv"
)

func TestACommitThatIsStuckDoesNotHoldUpTheNext(t *testing.T) {
	t.Parallel()
	d := drive(t, pgtest.Database(t))
	isStuck := func() bool {
		return queryText(d, `select count(*)::text from pg_locks join pg_database d on d.oid = database where datname = current_database() and not granted`) == "1"
	}
	var stuck errgroup.Group
	d.Must(d.Store.(*store).change(t.Context(), func(ctx context.Context, c *change) error {
		if err := c.lockKeyQueues(ctx, []string{storetest.Target}); err != nil {
			return err
		}
		stuck.Go(func() error {
			_, err := d.Store.Add(t.Context(), storetest.NewArrival("stuck", storetest.InOrder("k")))
			return err
		})
		testenv.Eventually(t, "the commit to wait for the lock", isStuck)
		d.Add("next")
		storetest.Equal(d, "the first commit still waits", isStuck(), true)
		return nil
	}))
	d.Must(stuck.Wait())
}
