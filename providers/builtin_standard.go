package providers

// standardProof is the HMAC of Standard Webhooks, in headers that start with any of the given words.
// Each value is read from the first header that has it, both to verify and to dedupe, so adding a
// header of the other family cannot change a request's id.
func standardProof(key string, families ...string) Scheme {
	s := Scheme{
		Signature: Signature{Separator: " ", Prefix: "v1,", Encoding: "base64"},
		Signed:    "{id}.{timestamp}.{body}",
		Key:       key,
		Timestamp: Timestamp{Unit: "s"},
	}
	for _, family := range families {
		s.Signature.Header = append(s.Signature.Header, family+"-Signature")
		s.Timestamp.From = append(s.Timestamp.From, "headers."+family+"-Timestamp")
		s.ID = append(s.ID, "headers."+family+"-Id")
	}
	return s
}

// standard completes the description of a sender that follows Standard Webhooks.
func standard(v vendor) vendor {
	shared := standardProof("base64", "Webhook", "Svix")
	public := shared
	public.Algorithm, public.Signature.Prefix = "ed25519", "v1a,"
	v.proofs = []Scheme{shared, public}
	v.adjust = func(m []*method) { m[1].key.needsPrefix = publicKeyPrefix }
	if v.ID == nil {
		v.ID = shared.ID
	}
	return v
}

var (
	standardFields = Scheme{Type: of("body.type"), Subject: of("body.data.id"), Time: Time{From: of("body.timestamp")}}
	standardSample = `{"type":"order.completed","timestamp":"{rfc3339}","data":{"id":"{id}"}}`
)

var standardVendors = []vendor{
	standard(vendor{name: "standard", title: "Standard Webhooks", Scheme: standardFields, sample: standardSample, checked: of(byVector, bySDK)}),
	standard(vendor{name: "svix", title: "Svix", Scheme: standardFields, sample: standardSample, checked: of(byVector, bySDK)}),
	standard(vendor{
		name: "clerk", title: "Clerk", Scheme: standardFields,
		sample: `{"type":"user.created","object":"event","timestamp":{unixms},"data":{"id":"{id}","object":"user"}}`,
	}),
	standard(vendor{
		name: "resend", title: "Resend",
		Scheme: Scheme{Type: of("body.type"), Subject: of("body.data.email_id", "body.data.id"), Time: Time{From: of("body.created_at")}},
		sample: `{"type":"email.delivered","created_at":"{rfc3339}","data":{"email_id":"{id}","to":["someone@example.com"]}}`,
	}),
	standard(vendor{
		name: "replicate", title: "Replicate", // the body is the prediction itself, which has no type
		Scheme: Scheme{Type: of("body.type", "body.status"), Subject: of("body.id"), Time: Time{From: of("body.completed_at")}},
		sample: `{"id":"{id}","status":"succeeded","created_at":"{rfc3339}","completed_at":"{rfc3339}","output":["a heron"]}`,
	}),
	standard(vendor{
		name: "anthropic", title: "Anthropic",
		Scheme: Scheme{ID: of("body.id"), Type: of("body.data.type"), Subject: of("body.data.id"), Time: Time{From: of("body.created_at")}},
		sample: `{"type":"event","id":"{id}","created_at":"{rfc3339}","data":{"type":"session.status_idled","id":"{id}"}}`,
	}),
}
