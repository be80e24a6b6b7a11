package providers_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/postern-gateway/postern/providers"
)

func TestLookupIgnoresLetterCase(t *testing.T) {
	for _, want := range []string{"epithre Epithre 503", "wavis WAVIS 503", "thunderbit Thunderbit 503", "cerebrium Cerebrium 404", "openai OpenAI 503"} {
		title := strings.Fields(want)[1]
		p, ok := providers.Lookup(title)
		if !ok {
			t.Fatalf("Lookup(%q) found nothing", title)
		}
		if got := fmt.Sprint(p.Name(), " ", p.Title(), " ", p.RetryStatus()); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	for _, name := range []string{"", "open"} {
		if p, ok := providers.Lookup(name); ok {
			t.Errorf("Lookup(%q) found %s", name, p.Title())
		}
	}
}
