package main

type routesCommand struct{}

func (*routesCommand) Help() string {
	return `Example:

	postern routes`
}
