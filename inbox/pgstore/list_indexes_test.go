package pgstore

import (
	"testing"

	"github.com/postern-gateway/postern/inbox/internal/storetest"
	"github.com/postern-gateway/postern/internal/pgtest"
	"github.com/postern-gateway/postern/internal/testenv"
)

func TestListsAreWholeWhileTheLeaderBuildsTheirIndexes(t *testing.T) {
	bothWays(t, func(t *testing.T, connect func(string) string) {
		url := pgtest.Database(t)
		d := drive(t, connect(url))
		hasIndexes := func() bool { return d.Store.(*store).hasListIndexes.Load() }
		storetest.Equal(d, "a new inbox has its indexes", hasIndexes(), true)
		all := d.FillForFilters()

		// The events are as an older gateway stores them. One index is missing, and one is left from a build that was cut short.
		d.Must(pgtest.Exec(url, `update postern.events set routed = null; drop index postern.events_by_source, postern.events_by_type`))
		if pgtest.Exec(url, `create unique index concurrently events_by_source on postern.events (source)`) == nil {
			t.Fatal("the build of an index did not fail")
		}
		d.Reopen()
		storetest.Equal(d, "it has its indexes", hasIndexes(), false)
		d.WantFiltersToFind(all)
		testenv.Eventually(t, "the indexes", hasIndexes)
		d.WantFiltersToFind(all)
	})
}
