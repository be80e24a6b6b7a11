package routes_test

import (
	"os"
	"regexp"
	"testing"

	"go.yaml.in/yaml/v4"
)

func TestEveryExpressionInTheDocsCompiles(t *testing.T) {
	var page []byte
	for _, name := range []string{"rules.md", "delivery.md"} {
		text, err := os.ReadFile("../docs/" + name)
		if err != nil {
			t.Fatal(err)
		}
		page = append(page, text...)
	}
	find := func(pattern string) [][]string {
		matches := regexp.MustCompile(pattern).FindAllStringSubmatch(string(page), -1)
		if matches == nil {
			t.Fatalf("nothing in the page matches %s", pattern)
		}
		return matches
	}
	for _, block := range find("(?s)```yaml\n(.*?)```") {
		var config struct {
			Sources, Targets map[string]map[string]string
			Routes           []struct{ When string }
		}
		if err := yaml.Unmarshal([]byte(block[1]), &config); err != nil {
			t.Fatalf("%s: %v", block[1], err)
		}
		for _, route := range config.Routes {
			mustRule(t, route.When)
		}
		for _, source := range config.Sources {
			mustKey(t, source["dedupe"])
		}
		for _, target := range config.Targets {
			if body, shaped := target["body"]; shaped {
				mustShape(t, body)
			} else {
				mustKey(t, target["order_by"])
			}
		}
	}
	// The table of missing fields states its results, so they are checked too.
	for _, row := range find(`(?m)^\| (.*) \| (true|false) \|$`) {
		for _, code := range regexp.MustCompile("`(.*?)`").FindAllStringSubmatch(row[1], -1) {
			expect(t, inputWith(`{}`), row[2] == "true", code[1])
		}
	}
}
