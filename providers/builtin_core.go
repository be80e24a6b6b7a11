package providers

import (
	"net/http"
	"time"
)

var coreVendors = []vendor{
	{
		name: "epithre", title: "Epithre",
		Scheme: Scheme{
			Signature:  Signature{Header: of("Epithre-Signature"), Separator: ",", Prefix: "v1=", Encoding: "hex"},
			Signed:     "{timestamp}.{body}",
			Timestamp:  Timestamp{Prefix: "t=", Unit: "s"},
			ID:         of("body.data.id"),
			DedupeWith: of("body.event"), // the id names a batch, which can have several events
			Type:       of("body.event"),
			Subject:    of("body.data.id"),
			Time:       Time{of("body.created"), "s"},
		},
		unsigned: [][2]string{{"Epithre-Event", "body.event"}},
		sample: `{"event":"batch.completed","created":{unix},"data":{"id":"{id}","status":"completed",` +
			`"endpoint":"/v1/embeddings","request_counts":{"total":250,"completed":250,"failed":0},"total_cost_idr":8400}}`,
	},
	{
		name: "wavis", title: "WAVIS",
		Scheme: Scheme{
			Signature: Signature{Header: of("X-WAVIS-Signature"), Prefix: "sha256=", Encoding: "hex"},
			Signed:    "{body}",
			Timestamp: Timestamp{From: of("body.timestamp"), Unit: "rfc3339", Retention: true},
			ID:        of("body.delivery_id"),
			Type:      of("body.event_type"),
			Subject:   of("body.data.job_id", "body.data.invoice_id"),
			Time:      Time{of("body.timestamp"), "rfc3339"},
		},
		adjust:   func(m []*method) { m[0].key.minLength = 32 },
		unsigned: [][2]string{{"X-WAVIS-Event-Type", "body.event_type"}, {"X-WAVIS-Delivery-Id", "body.delivery_id"}},
		sample: `{"delivery_id":"{id}","event_type":"compute_complete","account_id":"acct_sample","timestamp":"{rfc3339}",` +
			`"data":{"job_id":"{id}","operation":"multiply","result_ciphertext_id":"ct_sample",` +
			`"compute_time_ms":184,"cost_jpy":3,"noise_budget_remaining":61}}`,
	},
	{
		name: "thunderbit", title: "Thunderbit",
		Scheme: Scheme{
			Signature: Signature{Header: of("X-Webhook-Signature"), Prefix: "sha256=", Encoding: "base64"},
			Signed:    "{timestamp}.{body}",
			Timestamp: Timestamp{From: of("headers.X-Webhook-Timestamp"), Unit: "ms", Window: time.Minute},
			ID:        of("body.id"),
			Type:      of("batch.{body.status|lower}"),
			Subject:   of("body.id"),
			Time:      Time{of("body.completedAt"), "rfc3339"},
		},
		unsigned: [][2]string{{"X-Webhook-Event", "batch.completed"}}, // even for a failed job
		sample: `{"id":"{id}","jobType":"batch_distill","status":"COMPLETED","total":12,"completed":12,"failed":0,` +
			`"creditsUsed":12,"createdAt":"{rfc3339}","completedAt":"{rfc3339}"}`,
	},
	{
		name: "cerebrium", title: "Cerebrium",
		Scheme: Scheme{
			Signature:   Signature{Header: of("X-Cerebrium-Webhook-Signature"), Prefix: "v1,", PrefixOptional: true, Encoding: "hex"},
			Signed:      "{id}.{timestamp}.{body}",
			Timestamp:   Timestamp{From: of("headers.X-Cerebrium-Webhook-Timestamp"), Unit: "s"},
			ID:          of("headers.X-Request-Id"),
			DefaultType: "function.response",
			Subject:     of("body.run_id", "headers.X-Request-Id"),
			Time:        Time{of("headers.X-Cerebrium-Webhook-Timestamp"), "s"},
			TryAgain:    http.StatusNotFound, // it takes every 5xx as final
		},
		adjust: func(m []*method) {
			m[0].mismatchHint = "X-Request-Id is signed too, so check that no proxy overwrites it"
		},
		sample: `{"run_id":"{id}","result":{"label":"heron","confidence":0.97},"run_time_ms":412.6}`,
	},
	{
		name: "openai", title: "OpenAI",
		Scheme: Scheme{
			Signature: Signature{Header: of("Webhook-Signature"), Separator: " ", Prefix: "v1,", PrefixOptional: true, Encoding: "base64"},
			Signed:    "{id}.{timestamp}.{body}",
			Key:       "whsec",
			Timestamp: Timestamp{From: of("headers.Webhook-Timestamp"), Unit: "s"},
			ID:        of("headers.Webhook-Id"),
			Type:      of("body.type"),
			Subject:   of("body.data.id", "body.data.call_id", "body.data.session_id"),
			Time:      Time{of("body.created_at"), "s"},
		},
		adjust:  func(m []*method) { m[0].key.apiKeyPrefix = "sk-" },
		sample:  `{"id":"evt_{id}","object":"event","created_at":{unix},"type":"response.completed","data":{"id":"{id}"}}`,
		checked: of(byVector, bySDK),
	},
}
