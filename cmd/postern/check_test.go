package main

import "testing"

func TestCheckReportsEveryProblemWithItsPlace(t *testing.T) {
	s := newShell(t)
	s.write("postern.yaml", "sources:\n  openai:\n    secret: ${UNSET}\nroutes:\n  - to: nowhere\n")
	contains(t, s.fails("check"), "postern.yaml:3:13: ", "\npostern.yaml:5:9: ")

	result := decode[checkResult](t, s.start("check", "--json").exits(exitFailure).stdout.String())
	if result.Valid || len(result.Problems) != 2 || result.Problems[1].Line != 5 {
		t.Errorf("got %+v", result)
	}
}

func TestCheckPassesWithWarningsAndLeavesTheInboxAlone(t *testing.T) {
	s := newShell(t)
	s.write("postern.yaml", "sources:\n  live: {provider: wavis, secret: short}\n")
	p := s.start("check").exits(0)
	contains(t, p.stderr.String(), "postern.yaml:2:", "warning: ")
	contains(t, p.stdout.String(), "WAVIS  POST /hooks/live")
	s.hasNo("data")
}
