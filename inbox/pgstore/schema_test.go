package pgstore

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"golang.org/x/sync/errgroup"

	"github.com/postern-gateway/postern/inbox/pgstore/internal/database"
	"github.com/postern-gateway/postern/internal/pgtest"
	"github.com/postern-gateway/postern/internal/testenv"
)

func TestAMigrationDoesNotDeadlockWithAnOlderGatewaysCommit(t *testing.T) {
	t.Parallel()
	// After version 1 a migration changes the dedupe keys. After 6 the next one starts with deliveries, and after 8 with requests.
	for version, held := range map[int]string{1: "dedupe_keys", 6: "events", 8: "events"} {
		t.Run(fmt.Sprint("from version ", version), func(t *testing.T) {
			url, ctx := pgtest.Database(t), t.Context()
			create := fmt.Sprintf(`create schema postern; set search_path = postern; create table schema_version as select %d as version;`, version)
			if err := pgtest.Exec(url, create+strings.Join(migrations[:version], ";\n")); err != nil {
				t.Fatal(err)
			}
			older, err := pgx.Connect(ctx, url)
			if err != nil {
				t.Fatal(err)
			}
			defer database.Disconnect(older)
			if _, err := older.Exec(ctx, `begin; lock table postern.`+held+` in row exclusive mode`); err != nil {
				t.Fatal(err)
			}

			var starting errgroup.Group
			starting.Go(func() error {
				s, err := opener(url)()
				if err != nil {
					return err
				}
				return errors.Join(s.Ready(), s.Close())
			})
			testenv.Eventually(t, "the migration to wait for the commit", func() bool {
				var waits bool
				err := older.QueryRow(ctx, `
					select exists (select from pg_locks join pg_database d on d.oid = database where datname = current_database() and not granted)`).Scan(&waits)
				return err == nil && waits
			})
			_, err = older.Exec(ctx, `lock table postern.events, postern.requests, postern.deliveries, postern.tallies in row exclusive mode nowait; commit`)
			database.Disconnect(older)
			if err := errors.Join(err, starting.Wait()); err != nil {
				t.Fatal(err)
			}
		})
	}
}
