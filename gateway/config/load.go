package config

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"go.yaml.in/yaml/v4"
)

// Load reads the whole configuration. If the file can be read but is wrong, the error is
// [Problems]. If it is missing, the error wraps [fs.ErrNotExist].
func Load(path string) (*Config, error) {
	return load(path, operatingSystem, readAll)
}

// LoadAdmin reads only what a client of the admin API needs: Admin, without loading its key
// pair, and Inbox.Path. The variables and files that other keys refer to need not exist.
func LoadAdmin(path string) (*Config, error) {
	return load(path, operatingSystem, func(top block, c *Config) {
		admin, inbox := top.get("admin").block(adminKeys...), top.get("inbox").block(inboxKeys...)
		c.Admin, c.Inbox.Path = readAdmin(admin, readTLSPaths), readInboxPath(inbox)
		requireAdminToken(inbox, admin)
	})
}

// LoadInbox reads only where the inbox is: Inbox.Path and Inbox.URL.
// The variables and files that other keys refer to need not exist.
func LoadInbox(path string) (*Config, error) {
	return load(path, operatingSystem, func(top block, c *Config) {
		b := top.get("inbox").block(inboxKeys...)
		c.Inbox = Inbox{Path: readInboxPath(b), URL: readInboxURL(b)}
	})
}

// LoadSource reads only what is needed to send to one source: Listen, the paths in TLS, and that
// source. The variables and files that other keys refer to need not exist.
func LoadSource(path, name string) (*Config, error) {
	return load(path, operatingSystem, func(top block, c *Config) {
		c.Listen = readAddress(top.get("listen"), defaultListen)
		c.TLS = readTLSPaths(top.get("tls"))
		if e, ok := findSource(top, name); ok {
			b := sourceBlock(e)
			c.Sources = map[string]*Source{name: readSource(e, b)}
			c.Sources[name].readSecrets(e, b, defaultRetention)
		}
	})
}

// LoadAccount reads only what is needed to manage one source at its provider: the retention, and that
// source. Its secrets need not exist yet, so it may have none, and no Verifier.
func LoadAccount(path, name string) (*Config, error) {
	return load(path, operatingSystem, func(top block, c *Config) {
		c.Inbox.Retention = top.get("inbox").block(inboxKeys...).get("retention").duration(defaultRetention)
		e, ok := findSource(top, name)
		if !ok {
			return
		}
		b := sourceBlock(e)
		s := readSource(e, b)
		s.API = readAPI(b.get("api"), s)
		problems := top.file.problems
		s.readSecrets(e, b, c.Inbox.Retention)
		top.file.problems = problems
		c.Sources = map[string]*Source{name: s}
	})
}

func findSource(top block, name string) (entry, bool) {
	var names []string
	for _, e := range sourceEntries(top) {
		if e.name() == name {
			return e, true
		}
		if validName(e.name()) {
			names = append(names, e.name())
		}
	}
	if len(names) > 0 {
		top.get("sources").failAtKey("there is no source %q; the sources are: %s", name, strings.Join(names, ", "))
	}
	return entry{}, false
}

var topKeys = []string{"listen", "tls", "admin", "inbox", "rejections", "log", "limits", "trusted_proxies", "sources", "targets", "routes"}

func readAll(top block, c *Config) {
	admin := top.get("admin").block(adminKeys...)
	c.Listen = readAddress(top.get("listen"), defaultListen)
	c.TLS = readTLS(top.get("tls"))
	c.Admin = readAdmin(admin, readTLS)
	checkListenersDiffer(c, top.get("listen"), admin.get("listen"))
	inbox := top.get("inbox").block(inboxKeys...)
	c.Inbox = readInbox(inbox)
	requireAdminToken(inbox, admin)
	c.Rejections = readRejections(top.get("rejections"))
	c.Log = readLog(top.get("log"))
	c.Sources = readSources(top, c.Inbox.Retention)
	c.tokenHeaders = tokenHeaders(c.Sources)
	c.Limits = readLimits(top.get("limits"), c.Sources)
	c.TrustedProxies = readNetworks(top.get("trusted_proxies"))

	targets := top.get("targets")
	entries, ok := targets.entries()
	c.Targets, c.Routes.OrderBy = readTargets(entries, c.Sources)
	c.Routes.Routes = readRoutes(top.get("routes"), targetNames{entries: entries, complete: ok}, readRule)
	checkOriginalTargets(entries, c)
	checkPullTokens(entries, c)
	warnOfIdleTargets(top, entries, c.Routes.Routes)
}

// file is a configuration file while it is being read.
type file struct {
	host
	path     string
	dir      string   // absolute; relative paths start here
	lines    []string // the decoded text
	problems Problems
	warnings []Problem
	reported map[fault]bool
}

// fault identifies a problem whichever alias led to it, so that it is reported once.
type fault struct {
	node  *yaml.Node
	cause string
}

func load(path string, h host, read func(top block, c *Config)) (*Config, error) {
	data, err := h.readFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w; make one with `postern init PROVIDER`, or name another with --config", path, fs.ErrNotExist)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: cannot read the configuration: %w", path, withoutPath(err))
	}
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, fmt.Errorf("%s: cannot find its folder: %w", path, err)
	}

	f := &file{host: h, path: path, dir: dir, reported: map[fault]bool{}}
	c := &Config{File: path}
	if root, ok := f.parse(decodeText(data)); ok {
		read(f.value(root, root, "").block(topKeys...), c)
	}
	if len(f.problems) > 0 {
		return nil, Problems(inFileOrder(f.problems))
	}
	c.Warnings = inFileOrder(f.warnings)
	return c, nil
}

func (f *file) report(line, column int, message string) {
	f.problems = append(f.problems, Problem{f.path, max(line, 1), max(column, 1), message})
}

// resolve makes a path from the file absolute.
func (f *file) resolve(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(f.dir, path)
}
