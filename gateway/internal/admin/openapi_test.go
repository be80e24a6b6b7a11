package admin

import (
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
)

// Package gateway holds the answers to the file, since that takes a whole gateway.
func TestTheOpenAPIFileHasExactlyTheEndpoints(t *testing.T) {
	doc, err := openapi3.NewLoader().LoadFromData(openAPI)
	if err != nil {
		t.Fatal(err)
	}
	if err := doc.Validate(t.Context()); err != nil {
		t.Error(err)
	}
	var documented, served []string
	for path, item := range doc.Paths.Map() {
		for method := range item.Operations() {
			documented = append(documented, path+" "+method)
		}
	}
	for _, e := range new(Backend).endpoints() {
		served = append(served, e.path+" "+e.method)
	}
	slices.Sort(documented)
	slices.Sort(served)
	if !slices.Equal(documented, served) {
		t.Errorf("openapi.yaml has\n%s\n\nand the API has\n%s", strings.Join(documented, "\n"), strings.Join(served, "\n"))
	}
}
