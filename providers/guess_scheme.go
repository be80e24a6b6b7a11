package providers

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
)

// otherKeys varies a guess by the keys that a secret is mistaken for.
func (t *trial) otherKeys(base guess) iter.Seq[guess] {
	return func(yield func(guess) bool) {
		for i, secret := range t.secrets {
			name := "the source's secret"
			if len(t.secrets) > 1 {
				name = fmt.Sprintf("the source's secret number %d", i+1)
			}
			seen, _ := t.key.shared(secret) // it may suit another method
			for _, r := range t.readings(secret, name) {
				if len(r.key) == 0 || slices.ContainsFunc(seen, func(key []byte) bool { return string(key) == r.key }) {
					continue
				}
				seen = append(seen, []byte(r.key))
				g := base
				g.keys, g.fault = []key{newMAC(t.algorithm, []byte(r.key))}, r.fault.and(base.fault)
				if !yield(g) {
					return
				}
			}
		}
	}
}

// A reading is a key that somebody could have made of a secret.
type reading struct {
	key   string // empty if the secret cannot be read so
	fault fault
}

func (t *trial) readings(secret Secret, name string) []reading {
	p := t.provider
	text := dropVersion(trimSecret(secret))
	bare, prefixed := strings.CutPrefix(text, secretPrefix)
	decoded := func(e encoding, text string) string {
		if raw, ok := e.decode(text); ok {
			return string(raw)
		}
		return ""
	}
	proper := cmp.Or(map[keyEncoding]string{
		hexKey: "decodes it from hex", base64Key: "decodes it from base64",
		whsecKey: "decodes the base64 after " + secretPrefix + ", and takes a secret without that prefix as text",
	}[t.key.encoding], "takes its whole text")
	misread := func(how, remedy string) fault {
		f := t.senderFault("key_encoding", "The key that signed it is %s %s, where %s %s.", name, how, p.title, proper)
		if remedy != "" {
			f.remedy = remedy
		}
		return f
	}
	miscopied := func(summary, remedy string) fault { return fault{"secret_copy", fmt.Sprintf(summary, name), remedy} }

	const addPrefix = "Put " + secretPrefix + " before the secret in the configuration, and reload."
	decodeRemedy, prefixRemedy := "", addPrefix
	if t.key.encoding == whsecKey {
		prefixRemedy = ""
		if !prefixed {
			decodeRemedy = addPrefix
		}
	}
	unquoted := strings.Trim(text, "\"'`")
	if keys, err := t.key.shared(Secret(unquoted)); err == nil {
		unquoted = string(keys[0])
	}
	atSender := "Set the secret at the sender again, with nothing around it."
	return []reading{
		{text, misread("as text, not decoded", "")},
		{bare, misread("as text, without its "+secretPrefix+" prefix", "Remove "+secretPrefix+" from the secret in the configuration, and reload.")},
		{decoded(base64Encoding, bare), misread("decoded from base64", decodeRemedy)},
		{decoded(hexEncoding, bare), misread("decoded from hex", "")},
		{secretPrefix + bare, misread("as text, with "+secretPrefix+" before it", prefixRemedy)},
		{base64Encoding.encode([]byte(text)), misread("encoded in base64", "")},
		{hexEncoding.encode([]byte(text)), misread("encoded in hex", "")},
		{unquoted, miscopied("It is signed with %s less the quotes that the configuration has around it.", "Remove the quotes from the secret's value, and reload.")},
		{text + "\n", miscopied("It is signed with %s followed by a newline.", atSender)},
		{text + "\r\n", miscopied("It is signed with %s followed by a CRLF.", atSender)},
		{text + " ", miscopied("It is signed with %s followed by a space.", atSender)},
		{`"` + text + `"`, miscopied("It is signed with %s in double quotes.", atSender)},
		{"'" + text + "'", miscopied("It is signed with %s in single quotes.", atSender)},
	}
}

// otherHashes guesses that the sender uses another HMAC.
func (t *trial) otherHashes(yield func(guess) bool) {
	for _, name := range slices.Sorted(maps.Keys(algorithms)) {
		a, g := algorithms[name], t.asSent()
		if a == t.algorithm || a.isPublic() {
			continue
		}
		g.keys, g.fault = nil, t.senderFault("algorithm", "The signature is an %s, where %s uses %s.", a.title, t.provider.title, t.algorithm.title)
		for _, secret := range t.secrets {
			raws, _ := t.key.shared(secret) // it may suit another method
			for _, raw := range raws {
				g.keys = append(g.keys, newMAC(a, raw))
			}
		}
		if !yield(g) {
			return
		}
	}
}

// otherAddresses guesses that the sender was given an address that is nearly the public URL.
func (t *trial) otherAddresses(yield func(guess) bool) {
	base, query, _ := strings.Cut(t.sent.url, "?")
	guesses := [][2]string{
		{withQuery(strings.Replace(base, "https://", "http://", 1), query), "http:// in place of https://"},
		{withQuery(strings.Replace(base, "http://", "https://", 1), query), "https:// in place of http://"},
		{withQuery(base+"/", query), "a slash at its end"},
		{withQuery(strings.TrimSuffix(base, "/"), query), "no slash at its end"},
		{base, "no query, which a proxy may have added"},
	}
	for _, address := range withAndWithoutPort(t.sent.url) {
		guesses = append(guesses, [2]string{address, "its port added or left out"})
	}
	for _, other := range guesses {
		g := t.asSent()
		g.values.url = other[0]
		g.fault = fault{"public_url", "The sender signed the source's public_url, but with " + other[1] + ".", "Set public_url to exactly the address that the sender was given, and reload."}
		if other[0] != t.sent.url && !yield(g) {
			return
		}
	}
}

// commonTemplates are tried besides those of the providers.
var commonTemplates = []string{"{body}", "{timestamp}.{body}", "{timestamp}{body}", "{timestamp}:{body}", "{timestamp}\n{body}",
	"v0:{timestamp}:{body}", "{body}{timestamp}", "{body}.{timestamp}", "{id}.{body}", "{id}{timestamp}{body}", "{timestamp}.{id}.{body}"}

func (t *trial) otherTemplates(yield func(guess) bool) {
	texts := slices.Clone(commonTemplates)
	for _, p := range builtIn {
		if text := p.methods[0].signed.String(); !slices.Contains(texts, text) && (t.sent.url != "" || !p.SignsURL()) {
			texts = append(texts, text)
		}
	}
	for _, text := range texts {
		g := t.asSent()
		g.template = parseTemplate(text)
		if slices.Equal(g.template, t.signed) ||
			g.template.has(idPlaceholder) && t.sent.id == "" || g.template.has(timestampPlaceholder) && t.sent.timestamp == "" {
			continue
		}
		g.fault = t.senderFault("signed_string", "The sender signed %q, where %s signs %q.", text, t.provider.title, t.signed)
		if !yield(g) {
			return
		}
	}
}

func (t *trial) otherKeysAndTemplates(yield func(guess) bool) {
	for base := range t.otherTemplates {
		for g := range t.otherKeys(base) {
			if !yield(g) {
				return
			}
		}
	}
}

// otherTimes guesses the time in the other unit or, if none was sent, every
// time shortly before the arrival.
func (t *trial) otherTimes(yield func(guess) bool) {
	p, g := t.provider, t.asSent()
	format := t.signedAt.format
	if t.sent.timestamp == "" {
		g.fault = stripped(t.timeHeader())
		if t.signature.timePrefix != "" {
			g.fault = t.senderFault("signature_format", "%s lacks its %s entry, which holds the signed time.", t.signature.headers[0], t.signature.timePrefix)
		}
		step, reach := time.Second, 5*time.Minute
		if format == unixMilliseconds {
			step, reach = time.Millisecond, 10*time.Second
		}
		for back := -time.Second; back <= reach; back += step {
			if g.values.timestamp = format.format(t.arrived.Add(-back)); !yield(g) {
				return
			}
		}
		return
	}
	sent, err := strconv.ParseInt(t.sent.timestamp, 10, 64)
	if err != nil {
		return
	}
	g.fault = t.senderFault("timestamp_unit", "The time was signed in seconds, but sent in milliseconds. %s uses %v for both.", p.title, format)
	if g.values.timestamp = strconv.FormatInt(sent/1000, 10); !yield(g) {
		return
	}
	g.fault = t.senderFault("timestamp_unit", "The time was signed in milliseconds, but sent in seconds. %s uses %v for both.", p.title, format)
	for ms := range 1000 {
		if g.values.timestamp = fmt.Sprintf("%d%03d", sent, ms); !yield(g) {
			return
		}
	}
}
