package pgstore

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/postern-gateway/postern/inbox/pgstore/internal/database"
)

//go:embed migrations/*.sql
var migrationFiles embed.FS

// migrations lead from each version of the schema to the next. One that is released never changes.
var migrations = readMigrations()

// readMigrations returns the files' texts in the order of their names.
func readMigrations() (texts []string) {
	names, _ := fs.Glob(migrationFiles, "migrations/*.sql") // the pattern is valid
	for _, name := range names {
		text, _ := migrationFiles.ReadFile(name) // it is embedded
		texts = append(texts, string(text))
	}
	return texts
}

// needsLZ4 starts a migration that is left out on a server without LZ4. The migration cannot decide that itself, since
// PL/pgSQL would stay loaded in a session that a pooler hands to other clients.
const needsLZ4 = "-- This needs LZ4."

var errNewerSchema = errors.New("a newer Postern has migrated the database")

// migrate brings the schema up to date. Of gateways that start together, one does, and the others wait.
func migrate(ctx context.Context, server *database.Server, conn *pgx.Conn) error {
	return server.Transaction(ctx, conn, database.ReadCommitted, func(ctx context.Context, conn *pgx.Conn) error {
		if _, err := conn.Exec(ctx, `set local statement_timeout = 0`); err != nil {
			return err
		}
		if _, err := conn.Exec(ctx, `select pg_advisory_xact_lock($1, 0)`, schemaLock); err != nil {
			return err
		}
		schema, err := readSchema(ctx, conn)
		if err != nil || schema.version == len(migrations) {
			return err
		}
		var hasLZ4 bool
		err = conn.QueryRow(ctx, `select exists (select from pg_settings where name = 'default_toast_compression' and 'lz4' = any(enumvals))`).Scan(&hasLZ4)
		if err != nil {
			return err
		}
		if schema.version > 0 {
			if _, err := conn.Exec(ctx, `lock table `+tablesToLockFirst(migrations[schema.version:])); err != nil {
				return fmt.Errorf("migrate the schema postern: %w", err)
			}
		}
		// The version is updated last, when its table has the replica identity that a publication demands.
		setVersion := fmt.Sprintf(`update schema_version set version = %d`, len(migrations))
		for _, sql := range slices.Concat(schema.missing, migrations[schema.version:], []string{setVersion}) {
			if strings.HasPrefix(sql, needsLZ4) && !hasLZ4 {
				continue
			}
			if _, err := conn.Exec(ctx, sql); err != nil {
				return fmt.Errorf("migrate the schema postern: %w", err)
			}
		}
		return createListIndexesIfSmall(ctx, conn)
	})
}

// tablesToLockFirst follows the order of a running gateway's commit of new events: the dedupe keys, the events, and then the
// rest. In another order the two would deadlock, and the server could end that commit.
func tablesToLockFirst(pending []string) string {
	if strings.Contains(strings.Join(pending, "\n"), "dedupe_keys") {
		return `dedupe_keys, events`
	}
	return `events`
}

// requireCurrentSchema is for a server on which nothing can be migrated.
func requireCurrentSchema(ctx context.Context, conn *pgx.Conn) error {
	schema, err := readSchema(ctx, conn)
	if err == nil && schema.version < len(migrations) {
		return fmt.Errorf("%w, and its tables have yet to be made or migrated", errReadOnly)
	}
	return err
}

type schemaState struct {
	version int
	// missing are the statements that create what the migrations build on. Only the needed ones are listed, since even "if
	// not exists" requires the right to create.
	missing []string
}

// readSchema fails if the schema is newer than this version knows.
func readSchema(ctx context.Context, conn *pgx.Conn) (schema schemaState, err error) {
	// Query the catalog tables directly. The cache behind to_regclass can be stale after waiting for a lock.
	var hasSchema, hasVersion bool
	err = conn.QueryRow(ctx, `
		select exists (select from pg_namespace where nspname = 'postern'),
			exists (select from pg_class c join pg_namespace n on n.oid = c.relnamespace where nspname = 'postern' and relname = 'schema_version')`,
	).Scan(&hasSchema, &hasVersion)
	if err == nil && hasVersion {
		err = conn.QueryRow(ctx, `select version from postern.schema_version`).Scan(&schema.version)
	}
	if err != nil {
		return schema, fmt.Errorf("open the schema postern: %w", err)
	}
	if schema.version > len(migrations) {
		return schema, fmt.Errorf("%w to version %d, and this one knows only %d; upgrade it", errNewerSchema, schema.version, len(migrations))
	}
	if !hasSchema {
		schema.missing = append(schema.missing, `create schema postern`)
	}
	if !hasVersion {
		schema.missing = append(schema.missing, `create table schema_version as select 0 as version`)
	}
	return schema, nil
}
