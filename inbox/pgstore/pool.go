package pgstore

import (
	"context"
	"errors"
	"io/fs"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jackc/pgx/v5/pgxpool"
)

const (
	defaultConnections = 8
	connectTimeout     = 5 * time.Second
)

// sessionSettings override those of the server, the role and the URL.
const sessionSettings = `
	set search_path = postern;
	set default_transaction_isolation = 'read committed';
	select set_config('synchronous_commit', 'on', false) where current_setting('synchronous_commit') <> 'remote_apply';

	-- A gateway that hangs or vanishes must not keep its locks.
	set idle_in_transaction_session_timeout = '10s';
	set tcp_keepalives_idle = 5;
	set tcp_keepalives_interval = 2;
	set tcp_keepalives_count = 3;

	-- Each query is written for an index. A plan that was made while a table was empty must still do
	-- when a burst has filled it.
	set enable_seqscan = off;
	set enable_bitmapscan = off;
	set max_parallel_workers_per_gather = 0;
	set jit = off`

func newPool(url string) (*pgxpool.Pool, error) {
	config, err := pgxpool.ParseConfig(url)
	if file, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, file
	} else if err != nil { // whose text quotes the URL
		return nil, errors.New("the URL or one of its parameters is wrong; write postgres://USER:PASSWORD@HOST:5432/DATABASE?sslmode=verify-full")
	}
	if !strings.Contains(url, "pool_max_conns=") {
		config.MaxConns = defaultConnections
	}
	conn := config.ConnConfig
	if conn.ConnectTimeout == 0 {
		conn.ConnectTimeout = connectTimeout
	}
	if conn.ValidateConnect == nil { // of several hosts, take the primary
		conn.ValidateConnect = pgconn.ValidateConnectTargetSessionAttrsReadWrite
	}
	if conn.RuntimeParams["application_name"] == "" {
		conn.RuntimeParams["application_name"] = "postern"
	}
	config.AfterConnect = startSession
	return pgxpool.NewWithConfig(context.Background(), config)
}

func startSession(ctx context.Context, conn *pgx.Conn) error {
	conn.TypeMap().RegisterType(&pgtype.Type{Name: "timestamptz", OID: pgtype.TimestamptzOID, Codec: &pgtype.TimestamptzCodec{ScanLocation: time.UTC}})
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	_, err := conn.Exec(ctx, sessionSettings)
	return err
}

// dial opens a connection outside the pool, for work that would keep one for long.
func (s *store) dial(ctx context.Context) (*pgx.Conn, error) {
	conn, err := pgx.ConnectConfig(ctx, s.pool.Config().ConnConfig)
	if err != nil {
		return nil, err
	}
	if err := startSession(ctx, conn); err != nil {
		hangUp(conn)
		return nil, err
	}
	return conn, nil
}

func hangUp(conn *pgx.Conn) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	_ = conn.Close(ctx) // the socket is closed either way
}

// mayPass tells a database that is away from one that will not have this gateway.
func mayPass(err error) bool {
	if refused, ok := errors.AsType[*pgconn.PgError](err); ok {
		switch refused.Code[:2] {
		case "08", "53", "57": // the connection, resources, and a server that is starting or stopping
			return true
		}
		return false
	}
	return !errors.Is(err, errNewerSchema)
}
