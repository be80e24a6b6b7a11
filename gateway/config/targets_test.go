package config

import "testing"

func TestAWrongBodyIsRefusedAtItsPlace(t *testing.T) {
	checkRefusals(t, []refusal{
		{"typo", inTarget + "body: |\n      {\n        text: event.typ\n      }" + withURL, `6:21: targets.app.body: event has no field "typ"; did you mean "type"?`},
		{"unquoted", inTarget + `body: {"text": event.type}` + withURL, "4:11: targets.app.body: expected a single value; if the brackets or the colon are part of it, put it in quotes"},
		{"empty", inTarget + "body:" + withURL, "4:5: targets.app.body: the expression is empty; write one, or remove the key"},
		{"original", inTarget + "body: body.data\n    format: original" + withURL,
			"4:11: targets.app.body: format original sends the sender's own bytes, which cannot be shaped; remove `body` or `format`"},
	})
}

func TestAlarmsToAnOriginalTargetAreWarnedOf(t *testing.T) {
	const target = oneSource + "targets: {app: {url: 'http://app.test', format: original}}\n"
	equal(t, "warnings without alarms", loadText(t, target+"routes: [{to: app}]").Warnings, nil)
	equal(t, "warnings", loadText(t, target+"routes: [{to: app, alarms: true}]").Warnings, []Problem{
		{"postern.yaml", 2, 11, `target "app" has format original, but an alarm has no provider, so it gets alarms as CloudEvents`},
	})
}

func TestATargetOfAlarmsNeedsASecretThatCanSignThem(t *testing.T) {
	const text = "sources: {wavis: {secret: a}}\ntargets: {app: {url: 'http://app.test', format: original, secret: 'whsec_%%%'}}\n"
	loadText(t, text+"routes: [{to: app}]")
	checkRefusals(t, []refusal{{"bad base64", text + "routes: [{to: app, alarms: true}]",
		`2:11: target "app" gets alarms, which are signed by Standard Webhooks, and that cannot use its secret: ` +
			"the secret is not valid base64 after whsec_; copy it again, whole and without quotes or spaces"}})
}
