package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/postern-gateway/postern/providers"
)

func TestInitWritesAFileThatPassesCheckOnceTheSecretIsSet(t *testing.T) {
	for _, name := range providers.Names() {
		t.Run(name, func(t *testing.T) {
			s, variable := newShell(t), strings.ToUpper(name)+"_WEBHOOK_SECRET"
			contains(t, s.ok("init", name), variable, "/hooks/"+name)
			contains(t, s.fails("check"), variable)
			s.export(variable, testSecret)
			contains(t, s.ok("check"), "POST /hooks/"+name)
		})
	}
}

func TestInitsTargetAndRouteWorkWhenUncommented(t *testing.T) {
	s := newShell(t)
	s.ok("init", "Epithre", "wavis", "epithre")
	head, tail, _ := strings.Cut(s.read("postern.yaml"), "# targets:")
	s.write("postern.yaml", head+"targets:"+regexp.MustCompile(`(?m)^# ?`).ReplaceAllString(tail, ""))
	s.export("EPITHRE_WEBHOOK_SECRET", testSecret)
	s.export("WAVIS_WEBHOOK_SECRET", testSecret)
	contains(t, s.ok("check"), "2 sources, 1 target, 1 route")
}

func TestInitOverwritesNothing(t *testing.T) {
	s := newShell(t)
	s.write("postern.yaml", "mine")
	contains(t, s.fails("init", "openai"), "already exists")
	contains(t, s.ok("init", "openai", "-c", "my gateway.yaml"), "postern serve -c 'my gateway.yaml'")
	contains(t, s.read("my gateway.yaml"), "openai:")
	if got := s.read("postern.yaml"); got != "mine" {
		t.Errorf("the file became %q", got)
	}
}

func TestInitListsTheProvidersForAnUnknownOneOrNone(t *testing.T) {
	s := newShell(t)
	contains(t, s.fails("init", "openai", "nobody"), providers.Names()...)
	contains(t, s.fails("init"), providers.Names()...)
	s.hasNo("*")
}
