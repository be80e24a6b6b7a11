package providers

import (
	"net/http"
	"time"
)

// Header names in a description are in Go's canonical spelling, not the
// vendor's, so that reading one is a single map lookup.
var builtIn = []*Provider{epithre, wavis, thunderbit, cerebrium, openAI}

var epithre = &Provider{
	name:        "epithre",
	title:       "Epithre",
	retryStatus: http.StatusServiceUnavailable,

	signature: signatureLayout{header: "Epithre-Signature", separator: ",", timePrefix: "t=", prefix: "v1=", encoding: hexEncoding},
	signed:    parseTemplate("{timestamp}.{body}"),
	window:    bothWays(5 * time.Minute),

	deliveryID: field{path: "data.id"},
	dedupeWith: []field{{path: "event"}}, // the id names a batch, which can have several events
	eventType:  typeField{field: field{path: "event"}},
	subject:    []field{{path: "data.id"}},
	eventTime:  timeField{field{path: "created"}, unixSeconds},

	unsigned: []unsignedHeader{{"Epithre-Event", field{path: "event"}}},
	sample: `{"event":"batch.completed","created":{unix},"data":{"id":"{id}","status":"completed",` +
		`"endpoint":"/v1/embeddings","request_counts":{"total":250,"completed":250,"failed":0},"total_cost_idr":8400}}`,
}

var wavis = &Provider{
	name:        "wavis",
	title:       "WAVIS",
	retryStatus: http.StatusServiceUnavailable,

	key:       keyFormat{minLength: 32},
	signature: signatureLayout{header: "X-Wavis-Signature", prefix: "sha256=", encoding: hexEncoding},
	signed:    parseTemplate("{body}"),
	signedAt:  timeField{field{path: "timestamp"}, rfc3339},
	window:    window{pastIsRetention: true, ahead: 5 * time.Minute},

	deliveryID: field{path: "delivery_id"},
	eventType:  typeField{field: field{path: "event_type"}},
	subject:    []field{{path: "data.job_id"}, {path: "data.invoice_id"}},
	eventTime:  timeField{field{path: "timestamp"}, rfc3339},

	unsigned: []unsignedHeader{
		{"X-Wavis-Event-Type", field{path: "event_type"}},
		{"X-Wavis-Delivery-Id", field{path: "delivery_id"}},
	},
	sample: `{"delivery_id":"{id}","event_type":"compute_complete","account_id":"acct_sample","timestamp":"{rfc3339}",` +
		`"data":{"job_id":"{id}","operation":"multiply","result_ciphertext_id":"ct_sample",` +
		`"compute_time_ms":184,"cost_jpy":3,"noise_budget_remaining":61}}`,
}

var thunderbit = &Provider{
	name:        "thunderbit",
	title:       "Thunderbit",
	retryStatus: http.StatusServiceUnavailable,

	signature: signatureLayout{header: "X-Webhook-Signature", prefix: "sha256=", encoding: base64Encoding},
	signed:    parseTemplate("{timestamp}.{body}"),
	signedAt:  timeField{field{header: "X-Webhook-Timestamp"}, unixMilliseconds},
	window:    bothWays(time.Minute),

	deliveryID: field{path: "id"},
	eventType:  typeField{prefix: "batch.", field: field{path: "status"}, lowerCase: true},
	subject:    []field{{path: "id"}},
	eventTime:  timeField{field{path: "completedAt"}, rfc3339},

	unsigned: []unsignedHeader{{"X-Webhook-Event", field{constant: "batch.completed"}}}, // even for a failed job
	sample: `{"id":"{id}","jobType":"batch_distill","status":"COMPLETED","total":12,"completed":12,"failed":0,` +
		`"creditsUsed":12,"createdAt":"{rfc3339}","completedAt":"{rfc3339}"}`,
}

var cerebrium = &Provider{
	name:        "cerebrium",
	title:       "Cerebrium",
	retryStatus: http.StatusNotFound, // it takes every 5xx as final

	signature:    signatureLayout{header: "X-Cerebrium-Webhook-Signature", prefix: "v1,", prefixOptional: true, encoding: hexEncoding},
	signed:       parseTemplate("{id}.{timestamp}.{body}"),
	idHeader:     "X-Request-Id",
	signedAt:     timeField{field{header: "X-Cerebrium-Webhook-Timestamp"}, unixSeconds},
	window:       bothWays(5 * time.Minute),
	mismatchHint: "X-Request-Id is signed too, so check that no proxy overwrites it",

	deliveryID: field{header: "X-Request-Id"},
	eventType:  typeField{field: field{constant: "function.response"}},
	subject:    []field{{path: "run_id"}, {header: "X-Request-Id"}},
	eventTime:  timeField{field{header: "X-Cerebrium-Webhook-Timestamp"}, unixSeconds},

	sample: `{"run_id":"{id}","result":{"label":"heron","confidence":0.97},"run_time_ms":412.6}`,
}

var openAI = &Provider{
	name:        "openai",
	title:       "OpenAI",
	retryStatus: http.StatusServiceUnavailable,

	key:       keyFormat{base64AfterPrefix: true, apiKeyPrefix: "sk-"},
	signature: signatureLayout{header: "Webhook-Signature", separator: " ", prefix: "v1,", prefixOptional: true, encoding: base64Encoding},
	signed:    standardWebhooks.signed,
	idHeader:  standardWebhooks.idHeader,
	signedAt:  standardWebhooks.signedAt,
	window:    bothWays(5 * time.Minute),

	deliveryID: field{header: standardWebhooks.idHeader},
	eventType:  typeField{field: field{path: "type"}},
	subject:    []field{{path: "data.id"}, {path: "data.call_id"}, {path: "data.session_id"}},
	eventTime:  timeField{field{path: "created_at"}, unixSeconds},

	sample: `{"id":"evt_{id}","object":"event","created_at":{unix},"type":"response.completed","data":{"id":"{id}"}}`,
}

// standardWebhooks is the scheme in which deliveries to targets are signed.
var standardWebhooks = &Provider{
	key:       keyFormat{base64AfterPrefix: true},
	signature: signatureLayout{header: "Webhook-Signature", separator: " ", prefix: "v1,", encoding: base64Encoding},
	signed:    parseTemplate("{id}.{timestamp}.{body}"),
	idHeader:  "Webhook-Id",
	signedAt:  timeField{field{header: "Webhook-Timestamp"}, unixSeconds},
}
