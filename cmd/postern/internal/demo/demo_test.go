package demo

import (
	"log/slog"
	"slices"
	"strings"
	"testing"
)

func TestTheReportBlamesTheRequestsThatAWrongGatewayMishandles(t *testing.T) {
	for name, c := range map[string]struct {
		edits  []string // pairs of old and new text in the configuration
		failed []int    // places in the script
	}{
		"nothing wrong":             {},
		"stale request accepted":    {[]string{"thunderbit: {", "thunderbit: {tolerance: 2h, "}, []int{7}},
		"duplicate stored":          {[]string{"epithre: {", "epithre: {dedupe: event.id, "}, []int{0, 5}},
		"event not routed":          {[]string{"to: app", `to: app, when: event.source != "wavis"`}, []int{1}},
		"failed delivery given up":  {[]string{"initial: 200ms", "give_up_after: 1ns"}, []int{4}},
		"deliveries wrongly signed": {[]string{"TARGET_SECRET", "SOURCE_SECRET", "initial: 200ms", "give_up_after: 1ns"}, []int{0, 1, 2, 3, 4, 5}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			template := strings.NewReplacer(c.edits...).Replace(configTemplate)
			d, err := start(template, slog.New(slog.DiscardHandler))
			if err != nil {
				t.Fatal(err)
			}
			defer func() {
				if err := d.Close(); err != nil {
					t.Error(err)
				}
			}()
			report, err := d.Run(t.Context())
			if err != nil {
				t.Fatal(err)
			}

			var failed []int
			for i, step := range report.Steps {
				if !step.OK {
					failed = append(failed, i)
				}
			}
			if !slices.Equal(failed, c.failed) || (len(report.Problems) == 0) != (len(c.failed) == 0) {
				t.Errorf("steps %v failed, want %v\n%+v", failed, c.failed, report)
			}
		})
	}
}
