package main

import (
	"io"

	"github.com/postern-gateway/postern/gateway/config"
)

type schemaCommand struct{}

func (*schemaCommand) Help() string {
	return `To have an editor complete postern.yaml, save the schema beside it, and start the file with:

	# yaml-language-server: $schema=postern.schema.json

Example:

	postern schema > postern.schema.json`
}

func (*schemaCommand) Run(in *invocation) error {
	_, err := io.WriteString(in.stdout, config.Schema())
	return err
}
