package pgstore

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/postern-gateway/postern/inbox/pgstore/internal/database"
	"github.com/postern-gateway/postern/internal/times"
)

// typeStart is as much of a type as its index holds. The whole can be too long for one.
const typeStart = `substr(type, 1, 80)`

type listIndex struct{ name, on string }

// listIndexes only make lists quick. They are in no migration, since that would stop all writes while it builds them. Their
// names carry the schema, which a connection through a pooler does not have on its search path.
var listIndexes = []listIndex{
	{"events_by_source", `postern.events (source collate "C", id)`},
	{"events_by_type", `postern.events (` + typeStart + `, id)`},
	{"events_unrouted", `postern.events (id) where routed is null`},
	{"deliveries_delivered", `postern.deliveries (target, event) where status = 'delivered'`},
}

const (
	// smallTables is the size up to which indexing the tables takes a fraction of a second.
	smallTables = 16 << 20
	// While an index is missing a gateway looks for it often, and else seldom. A build that has failed waits too.
	missingIndexInterval, listIndexInterval = 2 * time.Second, 5 * time.Minute
)

// createListIndexesIfSmall is the last step of a migration.
func createListIndexesIfSmall(ctx context.Context, conn *pgx.Conn) error {
	var size int64
	err := conn.QueryRow(ctx, `select pg_relation_size('events') + pg_relation_size('deliveries')`).Scan(&size)
	if err != nil || size > smallTables {
		return err
	}
	for _, index := range listIndexes {
		if _, err := conn.Exec(ctx, `create index if not exists `+index.name+` on `+index.on); err != nil {
			return fmt.Errorf("create the index %s: %w", index.name, err)
		}
	}
	return nil
}

// findListIndexes returns those that are missing or unfinished, and tells lists whether they can use the indexes.
func (s *store) findListIndexes(ctx context.Context, conn *pgx.Conn) (missing []listIndex, err error) {
	var valid []string
	err = conn.QueryRow(ctx, `
		select array(select relname::text from pg_index join pg_class c on c.oid = indexrelid
			where relnamespace = 'postern'::regnamespace and indisvalid)`).Scan(&valid)
	if err != nil {
		return nil, err
	}
	missing = slices.DeleteFunc(slices.Clone(listIndexes), func(index listIndex) bool { return slices.Contains(valid, index.name) })
	s.hasListIndexes.Store(len(missing) == 0)
	return missing, nil
}

// keepListIndexes has the leader build the indexes that are missing, until ctx ends.
func (s *store) keepListIndexes(ctx context.Context) {
	for wait := missingIndexInterval; times.Sleep(ctx, wait); {
		missing, err := read(ctx, s, s.findListIndexes)
		wait = missingIndexInterval
		switch {
		case err != nil: // the heartbeat reports a database that is unreachable
		case len(missing) == 0:
			wait = listIndexInterval
		case s.Leads():
			built, err := s.buildListIndex(ctx, missing[0])
			if built {
				wait = 0
			} else if err != nil && ctx.Err() == nil {
				s.log.Warn("cannot build an index, so lists with a filter stay slow until a later try succeeds", "index", missing[0].name, "error", err)
				wait = listIndexInterval
			}
		}
	}
}

// buildListIndex builds an index while writes go on. That cannot be done in a transaction, and a build that is cut short
// leaves an invalid index behind. It does nothing while a former leader's build is still running.
func (s *store) buildListIndex(ctx context.Context, index listIndex) (built bool, err error) {
	state, start := s.conn.Load(), time.Now()
	err = state.whileUp(ctx, func(ctx context.Context) error {
		conn, err := state.server.Connect(ctx)
		if err != nil {
			return err
		}
		defer database.Disconnect(conn)
		var isTaken bool
		err = conn.QueryRow(ctx, `
			select exists (select from pg_stat_progress_create_index
					where datname = current_database() and relid in ('postern.events'::regclass, 'postern.deliveries'::regclass))
				or exists (select from pg_index where indexrelid = to_regclass($1) and indisvalid)`,
			pgx.QueryExecModeExec, "postern."+index.name).Scan(&isTaken)
		if err != nil || isTaken {
			return err
		}
		statements := []string{`drop index concurrently if exists postern.` + index.name, `create index concurrently ` + index.name + ` on ` + index.on}
		if !state.server.Pooled { // else other clients would inherit the settings
			statements = slices.Insert(statements, 0, `set statement_timeout = 0; set lock_timeout = 0`)
		}
		for _, sql := range statements {
			if _, err := conn.Exec(ctx, sql); err != nil {
				return err
			}
		}
		built = true
		return nil
	})
	if built {
		s.log.Info("built an index for lists with a filter", "index", index.name, "took", time.Since(start).Round(time.Millisecond))
	}
	return built, err
}
