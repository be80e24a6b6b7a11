package main

type sourcesCommand struct{}

func (*sourcesCommand) Help() string {
	return `Example:

	postern sources`
}
