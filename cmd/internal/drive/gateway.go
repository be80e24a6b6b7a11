package drive

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/postern-gateway/postern/gateway/api"
)

const adminToken = "the token of Postern's own load"

// Gateway is a folder with a configuration, and `postern serve` on it. It has the sources openai and
// cerebrium, both with [Secret], and github with [Key].
type Gateway struct {
	Tolerance time.Duration // the replay window of the source openai; by default five minutes

	*Process // nil before the first start
	Dir      string
	Address  string // of the public listener
	API      *api.Client

	binary, admin string
}

// NewGateway picks the gateway's addresses. Call Configure before starting it.
func NewGateway(binary, dir string) (*Gateway, error) {
	public, err := FreeAddress()
	admin := public
	for err == nil && admin == public {
		admin, err = FreeAddress()
	}
	return &Gateway{binary: binary, Dir: dir, Address: public, admin: admin, API: api.NewClient("http://"+admin, adminToken, nil)}, err
}

// Configure writes the configuration: listeners and sources, and then the given YAML.
func (g *Gateway) Configure(yaml string) error {
	head := fmt.Sprintf("listen: %q\nadmin: {listen: %q, token: %q}\nsources: {openai: {secret: %[4]q, tolerance: %[6]s}, cerebrium: {secret: %[4]q}, github: {secret: %[5]q}}\n",
		g.Address, g.admin, adminToken, Secret, Key, cmp.Or(g.Tolerance, 5*time.Minute))
	return os.WriteFile(filepath.Join(g.Dir, "postern.yaml"), []byte(head+yaml), 0o600)
}

// URL returns the address of a path on the public listener.
func (g *Gateway) URL(path string) string { return "http://" + g.Address + path }

// Command returns the `postern serve` command.
func (g *Gateway) Command() *exec.Cmd {
	return exec.Command(g.binary, "serve", "--config", filepath.Join(g.Dir, "postern.yaml"))
}

// Launch starts a command as the gateway's process, and does not wait for it.
func (g *Gateway) Launch(command *exec.Cmd) (err error) {
	g.Process, err = Start(command, filepath.Join(g.Dir, "log"))
	return err
}

// Start starts the gateway, and waits until it is ready.
func (g *Gateway) Start(ctx context.Context) error {
	if err := g.Launch(g.Command()); err != nil {
		return err
	}
	return g.Await(ctx, g.URL("/readyz"), http.StatusOK)
}

// Pending returns how many deliveries are pending.
func (g *Gateway) Pending(ctx context.Context) (int, error) {
	list, err := g.API.Targets(ctx)
	pending := 0
	for _, t := range list.Items {
		pending += t.Pending
	}
	return pending, err
}

// FolderSize returns the sum of the lengths of the files in a folder and below.
func FolderSize(dir string) (size int64, err error) {
	err = filepath.WalkDir(dir, func(_ string, entry fs.DirEntry, err error) error {
		var info fs.FileInfo
		if err == nil {
			info, err = entry.Info()
		}
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		} else if err == nil && !info.IsDir() {
			size += info.Size()
		}
		return err
	})
	return size, err
}
