//go:build !unix

package pgtest

import (
	"fmt"
	"syscall"
)

type owner struct{}

func findOwner() (owner, error) {
	return owner{}, fmt.Errorf("%w in a way that the tests can use: they need Unix", ErrMissing)
}

func (owner) give(string) error { return nil }

func (owner) attributes() *syscall.SysProcAttr { return nil }
