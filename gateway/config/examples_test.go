package config

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/postern-gateway/postern/providers"
)

func TestExampleFileLoadsWithOnlyTheProvidersSecrets(t *testing.T) {
	want := []string{"epithre", "wavis", "thunderbit", "cerebrium", "openai"}
	for _, name := range want {
		t.Setenv(strings.ToUpper(name)+"_WEBHOOK_SECRET", goodSecret)
	}
	c, err := Load("../../config.example.yaml")
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "warnings", c.Warnings, nil)

	used := map[*providers.Provider]bool{}
	for _, s := range c.Sources {
		used[s.Provider] = true
	}
	equal(t, "number of providers", len(used), len(want))
}

func TestDocumentedExamplesLoad(t *testing.T) {
	page, err := os.ReadFile("../../docs/configuration.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := regexp.MustCompile("(?s)```yaml\r?\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(examples) == 0 {
		t.Fatal("the page has no examples")
	}
	for _, name := range []string{"OPENAI_WEBHOOK_SECRET", "WAVIS_OLD_SECRET", "APP_TOKEN"} {
		t.Setenv(name, goodSecret)
	}
	for _, example := range examples {
		text := example[1]
		if !strings.Contains(text, "sources:") {
			text += oneSource
		}
		if !strings.Contains(text, "targets:") {
			text += oneTarget
		}
		inNewFolder(t, text)
		if err := os.Mkdir("secrets", 0o700); err != nil {
			t.Fatal(err)
		}
		write(t, "secrets/wavis", goodSecret)
		if _, err := Load("postern.yaml"); err != nil {
			t.Errorf("%s\n%v", text, err)
		}
	}
}
