package providers_test

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/postern-gateway/postern/providers"
)

func TestASecretIsMaskedWhereverItIsPrinted(t *testing.T) {
	s := providers.Secret("hunter2")
	for _, value := range []any{s, &s, providers.Options{Secrets: []providers.Secret{s}}, map[string]providers.Secret{"k": s}} {
		var outputs []string
		for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%q", "%x", "%d", "%10.3s"} {
			outputs = append(outputs, fmt.Sprintf(verb, value))
		}
		var text, structured bytes.Buffer
		slog.New(slog.NewTextHandler(&text, nil)).Info("loaded", "value", value)
		slog.New(slog.NewJSONHandler(&structured, nil)).Info("loaded", "value", value)
		marshalled, err := json.Marshal(value)
		if err != nil {
			t.Fatal(err)
		}
		for _, output := range append(outputs, text.String(), structured.String(), string(marshalled), s.String()) {
			if strings.Contains(output, "hun") || !strings.Contains(output, "********") {
				t.Errorf("not masked: %s", output)
			}
		}
	}
}

func TestAnUntidySecretWorks(t *testing.T) {
	eachVendor(t, func(t *testing.T, v vendor) {
		for _, format := range []string{"%s\n", "%s\r\n", "\uFEFF%s", "\uFEFF \t%s ", "v1,%s", " v1,%s\n"} {
			untidy := providers.Secret(fmt.Sprintf(format, secret))
			if warning, err := v.provider().CheckSecret(untidy); warning != "" || err != nil {
				t.Errorf("%q: CheckSecret gave %q, %v", format, warning, err)
			}
			r := v.event(secret, "a", now)
			if _, err := v.verifier(t, providers.Options{Secrets: []providers.Secret{untidy}}).Verify(r, now); err != nil {
				t.Errorf("%q: %v", format, err)
			}
			v.signer(t, untidy).Sign(r.Header, providers.Message{ID: "a", Time: now, Body: r.Body})
			if err := v.verify(t, r); err != nil {
				t.Errorf("%q: signing: %v", format, err)
			}
		}
	})
}

func TestASenderMayUseATextSecretExactlyAsGiven(t *testing.T) {
	for _, s := range []string{"made up\n", "v1," + secret, "whsec_not base64!"} {
		verifier := thunderbit.verifier(t, providers.Options{Secrets: []providers.Secret{providers.Secret(s)}})
		if _, err := verifier.Verify(thunderbit.event(s, "a", now), now); err != nil {
			t.Errorf("%q: %v", s, err)
		}
	}
}

func TestOpenAIKeySpellings(t *testing.T) {
	key := []byte("\xfb\xff\xfe needs + and / and padding")
	standard := "whsec_" + toBase64(key)
	for configured, signedWith := range map[string]string{
		strings.TrimRight(standard, "="):                  standard,
		"whsec_" + base64.URLEncoding.EncodeToString(key): standard,
		"dGV4dA==": "dGV4dA==", // without the prefix it is text, however it looks
	} {
		verifier := openAI.verifier(t, providers.Options{Secrets: []providers.Secret{providers.Secret(configured)}})
		if _, err := verifier.Verify(openAI.event(signedWith, "a", now), now); err != nil {
			t.Errorf("%q: %v", configured, err)
		}
	}
}

func TestASecretThatCannotBeRightIsRefusedWithTheCause(t *testing.T) {
	eachVendor(t, func(t *testing.T, v vendor) {
		causes := map[string]string{"": "empty", "\uFEFF\r\n": "empty", "whsec_": "ends after", "v1,whsec_\n": "ends after"}
		if v.name == "openai" {
			causes["whsec_MARKER!"], causes["whsec_MARKERxyz"], causes["whsec_=="] = "base64", "base64", "base64"
		}
		for text, cause := range causes {
			s := providers.Secret(text)
			_, checkErr := v.provider().CheckSecret(s)
			_, verifierErr := v.provider().NewVerifier(providers.Options{Secrets: []providers.Secret{s}})
			_, signerErr := v.provider().NewSigner(s)
			for _, err := range []error{checkErr, verifierErr, signerErr} {
				if err == nil || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), "MARKER") {
					t.Errorf("%q: got %v, want the cause %q and no quote", text, err, cause)
				}
			}
		}
	})
}

func TestADoubtfulSecretGetsAWarning(t *testing.T) {
	for _, c := range []struct {
		vendor       vendor
		secret, want string
	}{
		{wavis, strings.Repeat("x", 31) + "\n", "32 characters"},
		{wavis, strings.Repeat("x", 32), ""},
		{epithre, "short", ""},
		{openAI, "sk-example", "API key"},
	} {
		warning, err := c.vendor.provider().CheckSecret(providers.Secret(c.secret))
		if err != nil || (warning == "") != (c.want == "") || !strings.Contains(warning, c.want) {
			t.Errorf("%s, %q: got %q, %v; want %q", c.vendor.name, c.secret, warning, err, c.want)
		}
	}
}
