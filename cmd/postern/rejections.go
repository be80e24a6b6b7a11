package main

type rejectionsCommand struct{}

func (*rejectionsCommand) Help() string {
	return `Example:

	postern rejections`
}
