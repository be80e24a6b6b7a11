package providers_test

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"errors"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/postern-gateway/postern/providers"
)

var awkwardBodies = map[string]string{
	"escapes that re-serialising changes": `{"a":"\u001B", "b":1.0, "u":"a\/b", "h":"<p>"}`,
	"multi-byte text":                     `{"t":"ç😊"}`,
	"placeholders":                        `{id}.{timestamp}.{body}`,
	"form":                                "id=1&note=a+b%21",
	"array":                               `[{"id":"x"}]`,
	"bare string":                         `"{\"id\":1}"`,
	"plain text":                          "done\r\n",
	"binary":                              "\x00\xff\xfe\x1f\x8b",
	"empty":                               "",
}

func TestAnySignedBodyVerifies(t *testing.T) {
	eachVendor(t, func(t *testing.T, v vendor) {
		for name, body := range awkwardBodies {
			if err := v.verify(t, v.send("a", body)); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	})
}

func TestAChangeToAnyByteOfTheBodyIsRefused(t *testing.T) {
	eachVendor(t, func(t *testing.T, v vendor) {
		r := v.event(secret, "a", now)
		original := r.Body
		bodies := [][]byte{nil, original[:len(original)-1], append(bytes.Clone(original), '\n')}
		for i := range original {
			body := bytes.Clone(original)
			body[i] ^= 1
			bodies = append(bodies, body)
		}
		for _, r.Body = range bodies {
			if err := v.verify(t, r); !errors.Is(err, providers.ErrMismatch) {
				t.Errorf("body %q: got %v, want a mismatch", r.Body, err)
			}
		}
	})
}

func TestAChangeToASignedHeaderIsRefused(t *testing.T) {
	eachVendor(t, func(t *testing.T, v vendor) {
		later := v.event(secret, "b", now.Add(time.Second))
		for _, name := range v.signedHeaders {
			r := v.event(secret, "a", now)
			r.Header.Set(name, later.Header.Get(name))
			if err := v.verify(t, r); !errors.Is(err, providers.ErrMismatch) {
				t.Errorf("%s changed: got %v, want a mismatch", name, err)
			}
			r.Header.Del(name)
			if err := v.verify(t, r); !errors.Is(err, providers.ErrMalformed) || !containsFold(err.Error(), name) {
				t.Errorf("%s removed: got %v, want it named as malformed", name, err)
			}
		}
	})
}

func TestTheWrongSecretIsAMismatchEvenWhenStale(t *testing.T) {
	eachVendor(t, func(t *testing.T, v vendor) {
		for _, at := range []time.Time{now, now.AddDate(-1, 0, 0)} {
			proof, err := v.verifier(t, providers.Options{}).Verify(v.event(otherSecret, "a", at), now)
			if !errors.Is(err, providers.ErrMismatch) || proof != (providers.Proof{}) {
				t.Errorf("signed at %v: got %+v, %v; want a mismatch and no proof", at, proof, err)
			}
		}
	})
}

func TestDuringRotationTheProofNamesTheSecret(t *testing.T) {
	eachVendor(t, func(t *testing.T, v vendor) {
		// The newline gives the first secret two keys, which must not shift the index.
		verifier := v.verifier(t, providers.Options{Secrets: []providers.Secret{providers.Secret(secret + "\n"), providers.Secret(otherSecret)}})
		for want, s := range []string{secret, otherSecret} {
			if proof, err := verifier.Verify(v.event(s, "a", now), now); err != nil || proof.Secret != want {
				t.Errorf("got secret %d, %v; want %d", proof.Secret, err, want)
			}
		}
		if _, err := verifier.Verify(v.event("retired", "a", now), now); !errors.Is(err, providers.ErrMismatch) {
			t.Errorf("a third secret: got %v, want a mismatch", err)
		}
	})
}

func TestHeaderNamesMayBeInAnyCase(t *testing.T) {
	eachVendor(t, func(t *testing.T, v vendor) {
		canonical := v.event(secret, "a", now)
		for _, recase := range []func(string) string{strings.ToLower, strings.ToUpper} {
			r := providers.Request{Header: http.Header{}, Body: canonical.Body}
			for name, values := range canonical.Header {
				r.Header[recase(name)] = values
			}
			if err := v.verify(t, r); err != nil {
				t.Errorf("%v: %v", r.Header, err)
			}
			if got, want := v.provider().Normalize(r), v.provider().Normalize(canonical); got != want {
				t.Errorf("got %+v, want %+v", got, want)
			}
		}
	})
}

func TestAMissingSignatureIsNamed(t *testing.T) {
	eachVendor(t, func(t *testing.T, v vendor) {
		for _, h := range []http.Header{nil, header(v.signatureHeader, ""), header(v.signatureHeader, "  ")} {
			err := v.verify(t, providers.Request{Header: h})
			if !errors.Is(err, providers.ErrNoSignature) || !containsFold(err.Error(), v.signatureHeader) {
				t.Errorf("%q: got %v, want no signature in %s", h, err, v.signatureHeader)
			}
		}
	})
}

func TestAMalformedSignatureIsNamedButNotQuoted(t *testing.T) {
	eachVendor(t, func(t *testing.T, v vendor) {
		r := v.event(secret, "a", now)
		good := r.Header.Get(v.signatureHeader)
		for _, value := range []string{
			"MARKER", "v1,", "v1=", "sha256=", "t=,v1=", "=", "t=" + unix(now), "v1,MARKER", "sha256=MARKER\x1b[2J",
			good[:len(good)-4], good + "AAAA", "x" + good[1:] + "!", strings.Repeat("v1, ", 10_000),
		} {
			r.Header.Set(v.signatureHeader, value)
			err := v.verify(t, r)
			if !errors.Is(err, providers.ErrMalformed) || !containsFold(err.Error(), v.signatureHeader) || strings.Contains(err.Error(), "MARKER") {
				t.Errorf("%.80q: got %v, want %s named as malformed", value, err, v.signatureHeader)
			}
		}
	})
}

func TestSignatureHeaderLayouts(t *testing.T) {
	const body = "{}"
	ts := unix(now)
	epithreMAC := toHex(hmacOf(secret, ts, body))
	wavisMAC := hmacOf(secret, body)
	thunderbitMAC := hmacOf(secret, ts+"000", body)
	openAIEntry := openAI.sign(secret, "a", now, body).Get("webhook-signature")
	otherEntry := openAI.sign(otherSecret, "a", now, body).Get("webhook-signature")

	for _, c := range []struct {
		name   string
		vendor vendor
		lines  []string
		want   error
	}{
		{"entries in any order, with spaces", epithre, []string{"v1=" + epithreMAC + ", t=" + ts}, nil},
		{"among other entries", epithre, []string{"t=" + ts + ",v2=x,v1=" + toHex(wavisMAC) + ",v1=" + epithreMAC}, nil},
		{"no timestamp", epithre, []string{"v1=" + epithreMAC}, providers.ErrMalformed},
		{"another timestamp", epithre, []string{"t=" + unix(now.Add(time.Second)) + ",v1=" + epithreMAC}, providers.ErrMismatch},
		{"another version", epithre, []string{"t=" + ts + ",v0=" + epithreMAC}, providers.ErrMalformed},
		{"upper-case hex", wavis, []string{"sha256=" + strings.ToUpper(toHex(wavisMAC))}, nil},
		{"no prefix", wavis, []string{toHex(wavisMAC)}, providers.ErrMalformed},
		{"base64 for hex", wavis, []string{"sha256=" + toBase64(wavisMAC)}, providers.ErrMalformed},
		{"unpadded URL-safe base64", thunderbit, []string{"sha256=" + base64.RawURLEncoding.EncodeToString(thunderbitMAC)}, nil},
		{"hex for base64", thunderbit, []string{"sha256=" + toHex(thunderbitMAC)}, providers.ErrMalformed},
		{"no prefix", cerebrium, []string{toHex(hmacOf(secret, "a", ts, body))}, nil},
		{"no prefix", openAI, []string{strings.TrimPrefix(openAIEntry, "v1,")}, nil},
		{"last of a list", openAI, []string{"v1a,AAAA  " + otherEntry + " " + openAIEntry}, nil},
		{"on a second line", openAI, []string{otherEntry, openAIEntry}, nil},
		{"another version", openAI, []string{"v2" + openAIEntry[2:]}, providers.ErrMalformed},
		{"hex over timestamp and body", openAI, []string{"v1," + toHex(hmacOf(secret, ts, body))}, providers.ErrMalformed},
		{"key not decoded", openAI, []string{"v1," + toBase64(hmacOf(secret, "a", ts, body))}, providers.ErrMismatch},
	} {
		t.Run(c.vendor.name+"/"+c.name, func(t *testing.T) {
			r := c.vendor.send("a", body)
			r.Header[http.CanonicalHeaderKey(c.vendor.signatureHeader)] = c.lines
			if err := c.vendor.verify(t, r); !errors.Is(err, c.want) {
				t.Errorf("got %v, want %v", err, c.want)
			}
		})
	}
}

func TestAMismatchRevealsNothingAndWarnsOfProxies(t *testing.T) {
	err := cerebrium.verify(t, cerebrium.event(otherSecret, "a", now))
	const want = "wrong signature: X-Cerebrium-Webhook-Signature matches no secret; X-Request-Id is signed too, so check that no proxy overwrites it"
	if err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestARequestSignedWithoutAnIDIsAuthentic(t *testing.T) {
	for _, v := range []vendor{cerebrium, openAI} {
		r := v.send("", "{}")
		r.Header.Del(v.signedHeaders[0])
		if err := v.verify(t, r); err != nil {
			t.Errorf("%s: %v", v.name, err)
		}
	}
}

func TestAReplayCannotCutTheSignedStringIntoANewID(t *testing.T) {
	for _, v := range []vendor{cerebrium, openAI} {
		captured := v.send("a", `{"echo":".`+unix(now)+`.rest"}`)
		replay := v.send("a."+unix(now)+`.{"echo":"`, `rest"}`)
		if captured.Header.Get(v.signatureHeader) != replay.Header.Get(v.signatureHeader) {
			t.Fatal("the two requests should share a signature")
		}
		if err := v.verify(t, replay); !errors.Is(err, providers.ErrMalformed) {
			t.Errorf("%s: got %v, want the replay refused", v.name, err)
		}
		if err := v.verify(t, v.send("a."+unix(now), "25")); !errors.Is(err, providers.ErrMalformed) {
			t.Errorf("%s: got %v, want the replay of the body %s.25 refused", v.name, err, unix(now))
		}
		for _, id := range []string{"req." + unix(now) + ".7", "req." + unix(now)} {
			if err := v.verify(t, v.send(id, "{}")); err != nil {
				t.Errorf("%s: an id with dots: %v", v.name, err)
			}
		}
	}
}

func TestACompressedBodyIsVerifiedAsSentAndReadInflated(t *testing.T) {
	eachVendor(t, func(t *testing.T, v vendor) {
		plain := v.event(secret, "a", now)
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		if _, err := w.Write(plain.Body); err != nil || w.Close() != nil {
			t.Fatal("cannot compress")
		}
		r := v.send("a", packed.String())
		r.Content = plain.Body

		if proof, err := v.verifier(t, providers.Options{}).Verify(r, now); err != nil || !proof.SignedAt.Equal(now) {
			t.Errorf("got %+v, %v; want a proof signed at %v", proof, err, now)
		}
		if got, want := v.provider().Normalize(r), v.provider().Normalize(plain); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	})
}

func TestAVerifierServesManyGoroutines(t *testing.T) {
	eachVendor(t, func(t *testing.T, v vendor) {
		verifier := v.verifier(t, providers.Options{})
		var group sync.WaitGroup
		for i := range 8 {
			r := v.event(secret, strconv.Itoa(i), now)
			group.Go(func() {
				for range 500 {
					if _, err := verifier.Verify(r, now); err != nil {
						t.Error(err)
						return
					}
				}
			})
		}
		group.Wait()
	})
}

func TestBadOptionsAreRefused(t *testing.T) {
	good := []providers.Secret{providers.Secret(secret)}
	for want, o := range map[string]providers.Options{
		"no secret":     {},
		"secret 2 of 2": {Secrets: []providers.Secret{good[0], ""}},
		"tolerance":     {Secrets: good, Tolerance: -time.Second},
		"retention":     {Secrets: good, Retention: -time.Second},
	} {
		if _, err := wavis.provider().NewVerifier(o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %s", err, want)
		}
	}
}

func containsFold(text, part string) bool {
	return strings.Contains(strings.ToLower(text), strings.ToLower(part))
}
