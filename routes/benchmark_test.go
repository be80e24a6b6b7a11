package routes_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/postern-gateway/postern/routes"
)

// typicalBody is about 1 KiB.
var typicalBody = []byte(`{"id":"evt_1","object":"event","type":"invoice.paid","created":1778765156,"live":true,` +
	`"data":{"id":"in_1","customer":{"id":"cus_1","email":"a@example.com"},"lines":[` +
	strings.Repeat(`{"sku":"sku_0123456789","description":"One month of the team plan","quantity":3,"price":12.5},`, 8) +
	`{}],"currency":"eur","status":"paid","amount":105,"kind":"k6"}}`)

var typicalHeader = http.Header{
	"Content-Type": {"application/json"}, "Content-Length": {"1000"}, "User-Agent": {"sender/1"}, "Accept": {"*/*"},
	"Webhook-Id": {"wh_1"}, "Webhook-Timestamp": {"1778765156"}, "Webhook-Signature": {"v1,abc"}, "X-A": {"b3"},
}

func benchmarkRules(b *testing.B, body []byte, sources ...string) {
	var table routes.Table
	for _, source := range sources {
		table.Routes = append(table.Routes, routes.Route{Name: source, When: mustRule(b, source), To: []string{"t"}})
	}
	b.ReportAllocs()
	for b.Loop() {
		routing := table.Match(routes.NewInput(&sampleEvent, typicalHeader, body))
		if len(routing.Destinations) != 1 || routing.RuleErrors != nil {
			b.Fatalf("got %+v", routing)
		}
	}
}

func BenchmarkOneEventRule(b *testing.B) {
	benchmarkRules(b, typicalBody, `event.type == "batch.completed"`)
}

func BenchmarkOneBodyRule(b *testing.B) { benchmarkRules(b, typicalBody, `body.data.amount > 100`) }

func BenchmarkHundredRules(b *testing.B) {
	var sources []string
	for i := 0; i < 100; i += 4 {
		sources = append(sources,
			fmt.Sprintf(`event.type == "t%d" && event.source == "shop"`, i),
			fmt.Sprintf(`body.data.amount > %d`, 100+i),
			fmt.Sprintf(`body.data.kind == "k%d"`, i+2),
			fmt.Sprintf(`headers["x-a"] == "b%d"`, i+3),
		)
	}
	benchmarkRules(b, typicalBody, sources...)
}

// BenchmarkLoop shows that the cost grows in step with the list.
func BenchmarkLoop(b *testing.B) {
	for _, items := range []int{1000, 100_000} {
		b.Run(fmt.Sprint(items), func(b *testing.B) {
			body := `{"items":[` + strings.Repeat(`{"price":1},`, items) + `{"price":9}],"limit":5}`
			benchmarkRules(b, []byte(body), `any(body.items, .price > body.limit and body.items[#.price] != nil)`)
		})
	}
}
