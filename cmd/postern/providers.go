package main

import (
	"fmt"

	"github.com/postern-gateway/postern/cmd/postern/internal/terminal"
	"github.com/postern-gateway/postern/providers"
)

type providersCommand struct {
	Name string `arg:"" optional:"" help:"Describe only this one, in full."`
}

func (*providersCommand) Help() string {
	return `Any other sender can be described in the configuration, with provider: custom.

Example:

	postern providers stripe`
}

func (c *providersCommand) Run(in *invocation) error {
	if c.Name != "" {
		return c.describe(in)
	}
	var list []providers.Facts
	rows := [][]string{{"NAME", "WINDOW", "DEDUPE KEY", "KEY SIGNED"}}
	for _, p := range providers.All() {
		f := p.Facts()
		list, rows = append(list, f), append(rows, []string{f.Name, f.Window, f.DedupeKey, yesOrNo(f.KeySigned)})
	}
	in.result(map[string][]providers.Facts{"items": list}, func(out *terminal.Printer) { out.Table("", rows) })
	return nil
}

func (c *providersCommand) describe(in *invocation) error {
	p, ok := providers.Lookup(c.Name)
	if !ok {
		return fmt.Errorf("%q is not built in; these are: %s", c.Name, commaList(providers.Names()))
	}
	f := p.Facts()
	in.result(f, func(out *terminal.Printer) {
		out.Linef("%s (provider: %s)", f.Title, f.Name)
		out.Table("  ", [][]string{
			{"Scheme", f.Scheme},
			{"Window", f.Window},
			{"Dedupe key", f.DedupeKey},
			{"Type", f.Type},
			{"Subject", f.Subject},
			{"Time", f.Time},
			{"Key signed", yesOrNo(f.KeySigned)},
			{"Time signed", yesOrNo(f.TimeSigned)},
			{"Checked against", f.CheckedAgainst},
		})
	})
	return nil
}
