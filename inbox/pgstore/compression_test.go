package pgstore

import (
	"testing"

	"github.com/postern-gateway/postern/inbox/internal/storetest"
	"github.com/postern-gateway/postern/internal/pgtest"
)

func TestTheServerCompressesBodiesAndAnOlderGatewayReadsThemWhole(t *testing.T) {
	t.Parallel()
	d := drive(t, pgtest.Database(t))
	body := storetest.Compressible("text")
	d.Fetch(d.Add("large", storetest.Thin, storetest.Body(body)), string(body))
	for _, table := range []string{"requests", "objects"} {
		storetest.Equal(d, "compression of "+table, queryText(d, `select pg_column_compression(body) from `+table), "lz4")
		storetest.Equal(d, "body in "+table, queryText(d, `select convert_from(body, 'UTF8') from `+table), string(body))
	}
}
