package payload

import (
	"encoding/json"
	"math/rand/v2"
	"testing"
)

// A CloudEvent holds a body as it is if IsJSON accepts it, so that must agree with the strict parsers of targets.
func TestIsJSONAgreesWithTheStandardLibrary(t *testing.T) {
	tokens := []string{
		"{", "}", "[", "]", ",", ":", `"`, `"a"`, `\`, `\u`, "00e9", "-", "+", ".", "e", "E", "0", "1",
		"true", "null", "fals", " ", "\t", "\n", "\f", "\x7f", "\x1f", "/", "é",
	}
	random, valid := rand.New(rand.NewPCG(1, 1)), 0
	for range 200_000 {
		var text []byte
		for range random.IntN(8) {
			text = append(text, tokens[random.IntN(len(tokens))]...)
		}
		want := json.Valid(text)
		if IsJSON(text) != want {
			t.Fatalf("IsJSON(%q) is not %t", text, want)
		}
		if want {
			valid++
		}
	}
	if valid < 1000 {
		t.Errorf("only %d of the texts were valid", valid)
	}
}
