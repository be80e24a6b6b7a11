package config

import (
	"fmt"
	"strings"
	"testing"
)

func TestASchemeThatCannotBeRightIsRefusedWithItsLine(t *testing.T) {
	const signature = "signature: {header: X-Sig, encoding: hex}\n"
	for scheme, want := range map[string]string{
		signature + `signed: "{time}.{body}"`:                                                    `7:15: sources.acme.scheme.signed: "{time}" is no placeholder`,
		signature + `signed: "{body"`:                                                            `7:15: sources.acme.scheme.signed: "{" is no placeholder`,
		signature + `signed: "{url}"`:                                                            "7:15: sources.acme.scheme.signed: the signed string must hold {body}",
		signature + `signed: {body}`:                                                             "7:15: sources.acme.scheme.signed: expected a single value; if the brackets",
		signature + `signed: "{timestamp}{body}"`:                                                "7:15: sources.acme.scheme.signed: {timestamp} needs a timestamp",
		signature + `signed: "{id}{body}"` + "\nid: body.id":                                     "7:15: sources.acme.scheme.signed: {id} needs an id that is a header",
		signature + `signed: "{headers.x-sig}{body}"`:                                            "cannot cover its own header",
		signature + `signed: "{url}{body}"`:                                                      "2:3: sources.acme: acme signs the address that it sends to; set public_url",
		signature + "signed: '{body}'\ntimestamp: {from: headers.X-Time}":                        "7:15: sources.acme.scheme.signed: the signed string must hold {timestamp}",
		signature + "signed: '{timestamp}{body}'\ntimestamp: {prefix: t=}":                       "6:7: sources.acme.scheme.signature.separator: the header holds a time too",
		signature + "signed: '{body}'\ntimestamp: {window: 5m}":                                  "8:18: sources.acme.scheme.timestamp: say where it is",
		signature + "signed: '{body}'\ntimestamp: {from: body.t, unit: days}":                    "8:39: sources.acme.scheme.timestamp.unit: expected one of: auto, ms, rfc3339, s",
		signature + "signed: '{body}'\nalgorithm: md5":                                           "8:18: sources.acme.scheme.algorithm: expected one of: ecdsa-p256, ed25519",
		signature + "signed: '{body}'\nalgorithm: ed25519":                                       "3:13: sources.acme.secret: the secret must be the sender's public key for Ed25519",
		signature + "signed: '{body}'\nkey: hex":                                                 "3:13: sources.acme.secret: the secret is not valid hex",
		signature + "signed: '{body}'\ntype: event":                                              "8:13: sources.acme.scheme.type: expected a place such as body.data.id",
		signature + "signed: '{body}'\nstatus: {try_again: 200}":                                 "8:27: sources.acme.scheme.status.try_again: expected a status from 400 to 599",
		signature + "signed: '{body}'\nstatus: {success: 302}":                                   "8:25: sources.acme.scheme.status.success: expected a status from 200 to 299",
		signature + "signed: '{body}'\nbasic: true":                                              "exactly one of signature, token and basic",
		signature + "signd: '{body}'":                                                            `7:7: sources.acme.scheme: the key "signd" is unknown; did you mean "signed"?`,
		"signature: {header: X-Sig}\nsigned: '{body}'":                                           "6:7: sources.acme.scheme.signature.encoding: expected one of: base64, hex",
		"signature: {header: X, separator: ',', prefix: 'v1,', encoding: hex}\nsigned: '{body}'": "it is part of a prefix",
		signature + "signed: '{headers.host}{body}'":                                             "7:15: sources.acme.scheme.signed: Host cannot be read",
		signature + "signed: '{timestamp}{body}'\ntimestamp: {from: headers.X-Time}":             "8:7: sources.acme.scheme.timestamp.unit: nothing stands between",
		signature + "signed: '{body}'\ntimestamp: {from: body.t}\nbatch: true":                   "8:25: sources.acme.scheme.timestamp.from: a batch is an array",
		"basic: true\nbatch: true\nignore: meta.try":                                             "8:15: sources.acme.scheme.ignore: expected a member of the element itself",
		"id: body.id":                               "5:5: sources.acme.scheme.signature: a scheme needs exactly one of",
		"token: {header: X-Key, query: key}":        "6:14: sources.acme.scheme.token: it needs either header or query",
		"token: {header: X-Key}\nid: headers.x-key": "would give the secret away",
		"token: {query: key}\nsigned: '{body}'":     "7:15: sources.acme.scheme.signed: this applies only to a signature",
		"basic: true":                               "user:password",
	} {
		inNewFolder(t, "sources:\n  acme:\n    secret: some long text, and no key\n    provider: custom\n    scheme:\n      "+strings.ReplaceAll(scheme, "\n", "\n      ")+"\n")
		if _, err := Load("postern.yaml"); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s\n got: %v\nwant: %s", scheme, err, want)
		}
	}
}

func TestKeysThatDoNotFitTheProviderAreRefused(t *testing.T) {
	for source, want := range map[string]string{
		"provider: custom":                                                                           `"scheme" is missing`,
		"provider: stripe, scheme: {basic: true}":                                                    "a scheme goes with `provider: custom`",
		"provider: stripe, verify_token: x":                                                          "Stripe does not check the address with a token",
		"provider: twilio":                                                                           "set public_url",
		"provider: stripe, public_url: example.com":                                                  "must start with http",
		"provider: stripe, api: {key: k}":                                                            "Stripe has no management API",
		"provider: epithre, api: {key: k, base_url: 'https://example.com#api'}":                      "no password, query or #",
		"provider: epithre, api: {key: k, base_url: 'https://example.com?'}":                         "no password, query or #",
		"provider: wavis, api: {key: k}":                                                             "base_url is missing",
		"provider: epithre, api: {reconcile_every: 1h}":                                              "Epithre has no history",
		"provider: wavis, api: {key: k, base_url: 'https://wavis.example.com', reconcile_every: 1h}": "needs webhook_id or the source's public_url",
	} {
		inNewFolder(t, "sources: {acme: {secret: "+goodSecret+", "+source+"}}")
		if _, err := Load("postern.yaml"); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s\n got: %v\nwant: %s", source, err, want)
		}
	}
}
