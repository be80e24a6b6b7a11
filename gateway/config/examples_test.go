package config

import (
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
