package config

import (
	"testing"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/routes"
)

const routesWithReferences = `
sources:
  live: {provider: wavis, secret: "${TEST_UNSET}"}
targets:
  app: {url: "${TEST_UNSET}", order_by: event.subject, body: '{key: "${TEST_UNSET}"}'}
routes:
  - {when: 'body.team == "${TEST_TEAM}"', to: app}
`

func TestLoadRoutesNeedsOnlyTheVariablesOfRules(t *testing.T) {
	inNewFolder(t, routesWithReferences)
	_, err := LoadRoutes("postern.yaml")
	equal(t, "problems", messages(t, err), `7:12: the rule of route "route-1": the environment variable TEST_TEAM is not set; set it before starting Postern`)

	t.Setenv("TEST_TEAM", "blue")
	c, err := LoadRoutes("postern.yaml")
	if err != nil {
		t.Fatal(err)
	}
	in := routes.NewInput(&inbox.Event{Subject: "job"}, nil, []byte(`{"team":"blue"}`))
	equal(t, "destinations", c.Routes.Match(in).Destinations, []inbox.Destination{{Target: "app", OrderKey: "job"}})
	equal(t, "provider", c.Sources["live"].Provider.Name(), "wavis")
	body, _ := c.Targets["app"].Body.Render(in)
	equal(t, "body", string(body), `{"key":"${TEST_UNSET}"}`)
}

func TestLoadRoutesAsWrittenNeedsNoVariables(t *testing.T) {
	inNewFolder(t, routesWithReferences)
	c, err := LoadRoutesAsWritten("postern.yaml")
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "routes", c.Routes.Routes, []routes.Route{{Name: "route-1", Written: `body.team == "${TEST_TEAM}"`, To: []string{"app"}}})
}
