package providers

import (
	"crypto/sha256"
	"crypto/subtle"
	"encoding/json"
	"net/url"

	"github.com/tidwall/gjson"
)

// A Reply answers a handshake, with the provider's [Provider.SuccessStatus].
type Reply struct {
	ContentType string
	Body        string
}

// A handshake is how a sender checks an address before it sends there.
type handshake struct {
	// signed recognises one by its JSON body alone, since a replay can change the headers.
	signed func(body gjson.Result, key *mac) (Reply, bool)
	// byGet is Meta's: an unsigned GET with a token.
	byGet bool
}

// Handshake returns the reply if a request that has passed [Verifier.Verify] is a handshake, and so no event.
func (v *Verifier) Handshake(r Request, proof Proof) (Reply, bool) {
	recognise := v.provider.handshake.signed
	if recognise == nil {
		return Reply{}, false
	}
	key, _ := v.checks[0].secrets[proof.Secret][0].(*mac) // nil for a public key
	return recognise(gjson.ParseBytes(newFieldReader(r, false).object), key)
}

// Subscribes reports whether the sender checks an address with a GET; see [Provider.Subscription].
func (p *Provider) Subscribes() bool { return p.handshake.byGet }

// Subscription returns the reply to such a GET, if its query has the token that the sender was given.
func (p *Provider) Subscription(query string, token Secret) (Reply, bool) {
	values, _ := url.ParseQuery(query) // whatever can be read must still hold the token
	got, want := sha256.Sum256([]byte(values.Get("hub.verify_token"))), sha256.Sum256([]byte(token))
	if !p.handshake.byGet || token == "" || values.Get("hub.mode") != "subscribe" || subtle.ConstantTimeCompare(got[:], want[:]) != 1 {
		return Reply{}, false
	}
	return plainText(values.Get("hub.challenge")), true
}

func plainText(text string) Reply { return Reply{"text/plain; charset=utf-8", text} }

func slackHandshake(body gjson.Result, _ *mac) (Reply, bool) {
	return plainText(body.Get("challenge").String()), body.Get("type").Str == "url_verification"
}

func discordHandshake(body gjson.Result, _ *mac) (Reply, bool) {
	return Reply{ContentType: "application/json"}, body.Get("type").Raw == "0"
}

func twitchHandshake(body gjson.Result, _ *mac) (Reply, bool) {
	challenge := body.Get("challenge")
	return plainText(challenge.Str), challenge.Type == gjson.String && !body.Get("event").Exists() && !body.Get("events").Exists()
}

// zoomHandshake signs a text of the sender's choice. Were it not verified first, anyone could have an event signed.
func zoomHandshake(body gjson.Result, key *mac) (Reply, bool) {
	if body.Get("event").Str != "endpoint.url_validation" {
		return Reply{}, false
	}
	token := body.Get("payload.plainToken").Str
	sum := key.sign(template{bodyPlaceholder}, signedValues{body: []byte(token)})
	text, _ := json.Marshal(map[string]string{"plainToken": token, "encryptedToken": hexEncoding.encode(sum)}) // cannot fail for strings
	return Reply{"application/json", string(text)}, true
}
