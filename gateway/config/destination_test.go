package config

import (
	"fmt"
	"strings"
	"testing"
)

func TestADestinationThatCannotWorkIsRefused(t *testing.T) {
	for targets, want := range map[string]string{
		"a: {url: 'nats://user:hunter2@bus'}":                      `"subject" is missing`,
		"a: {url: 'nats://user:hunter2@bus/events', subject: e}":   "names only the server",
		"a: {url: 'nats://bus', subject: 'events.*'}":              "no wildcard",
		"a: {url: 'nats://bus', subject: e, credentials: none}":    "cannot read the file",
		"a: {url: 'http://app', subject: e}":                       "this is for a nats:// URL",
		"a: {url: 'amqp://user:hunter2@bus'}":                      "or for NATS with nats://",
		"a: {pull: {}}":                                            `"token" is missing`,
		"a: {pull: {token: x}, url: 'http://app'}":                 "targets.a.url: the consumers of a pull target fetch its events",
		"a: {pull: {token: hunter2}}, b: {pull: {token: hunter2}}": "targets.b: its pull token is the same as that of targets.a",
		"a: {pull: {token: the admin's}}":                          "the same as admin.token",
	} {
		inNewFolder(t, "admin: {token: the admin's}\ntargets: {"+targets+"}\n"+oneSource)
		if _, err := Load("postern.yaml"); !strings.Contains(fmt.Sprint(err), want) || strings.Contains(fmt.Sprint(err), "hunter2") {
			t.Errorf("%s\n got: %v\nwant: %s", targets, err, want)
		}
	}
}
