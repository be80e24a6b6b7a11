package main

import (
	"errors"
	"maps"
	"slices"

	"github.com/postern-gateway/postern/cmd/postern/internal/terminal"
	"github.com/postern-gateway/postern/gateway/config"
)

type checkCommand struct{}

func (*checkCommand) Help() string {
	return `Needs the same environment variables as serve. It opens neither the inbox nor a port, so it is
safe beside a running gateway.

Example:

	postern check --config staging.yaml`
}

type checkResult struct {
	File     string        `json:"file"`
	Valid    bool          `json:"valid"`
	Problems []finding     `json:"problems"`
	Warnings []finding     `json:"warnings"`
	Sources  []sourceEntry `json:"sources,omitempty"`
}

// finding is a [config.Problem] with names for JSON.
type finding struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Message string `json:"message"`
}

type sourceEntry struct {
	Name     string `json:"name"`
	Provider string `json:"provider"`
	Path     string `json:"path"`
}

func (*checkCommand) Run(in *invocation) error {
	cfg, err := config.Load(in.configPath())
	if problems, ok := errors.AsType[config.Problems](err); ok && in.JSON {
		in.stdout.JSON(checkResult{File: in.configPath(), Problems: findings(problems), Warnings: findings(nil)})
		return errReported
	}
	if err != nil {
		return err
	}

	result := checkResult{File: cfg.File, Valid: true, Problems: findings(nil), Warnings: findings(cfg.Warnings)}
	var rows [][]string
	for _, name := range slices.Sorted(maps.Keys(cfg.Sources)) {
		provider := cfg.Sources[name].Provider
		result.Sources = append(result.Sources, sourceEntry{name, provider.Name(), hookPath(name)})
		rows = append(rows, []string{provider.Title(), "POST " + hookPath(name)})
	}
	in.result(result, func(out *terminal.Printer) {
		in.warnOf(cfg)
		out.Linef("%s is valid: %s, %s, %s.", cfg.File,
			count(len(cfg.Sources), "source"), count(len(cfg.Targets), "target"), count(len(cfg.Routes.Routes), "route"))
		out.Table("  ", rows)
		out.Linef("Start the gateway on %s with: %s", cfg.Listen, in.suggest("serve"))
	})
	return nil
}

func findings(problems []config.Problem) []finding {
	list := make([]finding, len(problems))
	for i, problem := range problems {
		list[i] = finding(problem)
	}
	return list
}

func hookPath(source string) string { return "/hooks/" + source }
