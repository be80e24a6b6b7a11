package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/postern-gateway/postern/providers"
)

// publicKeys belong to private keys that were thrown away.
var publicKeys = map[string]string{
	"discord":  "907d3ee908d79f81a8332eab93300b2ae6e649ba3326466fde41ae368121d15e",
	"sendgrid": "MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEkFSFEpn9DiAAbq3sjI12YJD+EmZnrkUSGKM9j4X+DQwFEtYagr3nmc7azh9WQtYKxVVYJoujRvZPoAWgIUmT1Q==",
}

func TestInitWritesAFileThatPassesCheckOnceTheSecretIsSet(t *testing.T) {
	for _, name := range append(providers.Names(), "custom") {
		t.Run(name, func(t *testing.T) {
			s, variable, secret := newShell(t), strings.ToUpper(name)+"_WEBHOOK_SECRET", trialSecret
			if key := publicKeys[name]; key != "" {
				variable, secret = strings.ToUpper(name)+"_PUBLIC_KEY", key
			}
			contains(t, s.ok("init", name), variable, "/hooks/"+name)
			contains(t, s.fails("check"), variable)
			s.export(variable, secret)
			check := s.start("check").exits(0)
			contains(t, check.stdout.String(), "POST /hooks/"+name)
			if secret == trialSecret {
				contains(t, check.stderr.String(), "anyone can sign with it")
			}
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
