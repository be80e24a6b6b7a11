package main

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/postern-gateway/postern/cmd/postern/internal/terminal"
	"github.com/postern-gateway/postern/gateway/config"
)

// healthTimeout is below the Dockerfile's, so that a check that fails can still say why.
const healthTimeout = 4 * time.Second

type healthCommand struct {
	Live bool `help:"Ask only whether the process is alive (/healthz)."`
}

func (*healthCommand) Help() string {
	return `Asks /readyz at the public listener, and exits 0 only if the gateway takes events. It needs no
secret and no admin token.

Example:

	postern health`
}

type healthResult struct {
	Status string `json:"status"`
}

func (c *healthCommand) Run(in *invocation) error {
	cfg, err := config.LoadListener(in.configPath())
	if err != nil {
		return err
	}
	base, err := listenerURL(cfg.Listen, cfg.TLS)
	if err != nil {
		return fmt.Errorf("listen: %w; give it a fixed port", err)
	}
	path, result := "/readyz", healthResult{"ready"}
	if c.Live {
		path, result = "/healthz", healthResult{"alive"}
	}
	if err := askHealth(base + path); err != nil {
		return err
	}
	in.result(result, func(out *terminal.Printer) { out.Linef("%s", result.Status) })
	return nil
}

func askHealth(url string) error {
	request, err := http.NewRequestWithContext(context.Background(), http.MethodGet, url, nil)
	if err != nil {
		return err
	}
	client := http.Client{
		Timeout: healthTimeout,
		// Nothing secret is sent, and a gateway whose certificate was renewed on disk is still healthy.
		Transport:     &http.Transport{TLSClientConfig: &tls.Config{InsecureSkipVerify: true}, DisableKeepAlives: true},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	response, err := client.Do(request)
	if err != nil {
		return fmt.Errorf("no answer from %s; is `postern serve` running? (%w)", url, errors.Unwrap(err))
	}
	defer response.Body.Close()

	var answer struct{ Status, Error string }
	_ = json.NewDecoder(io.LimitReader(response.Body, 4<<10)).Decode(&answer) // another server may answer in any form
	switch {
	case response.StatusCode == http.StatusOK && answer.Status == "ok":
		return nil
	case response.StatusCode == http.StatusServiceUnavailable && answer.Error == "unavailable":
		return errors.New("the gateway is not ready: it is stopping, or its inbox takes no events; see its log")
	}
	return fmt.Errorf("%s answered %d, and not as Postern would; check `listen` and `tls` in the configuration", url, response.StatusCode)
}
