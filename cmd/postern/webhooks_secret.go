package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/postern-gateway/postern/cmd/postern/internal/secretfile"
	"github.com/postern-gateway/postern/cmd/postern/internal/terminal"
	"github.com/postern-gateway/postern/gateway"
	"github.com/postern-gateway/postern/gateway/api"
	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/providers"
)

// A handover is the way of a new secret from its provider to the gateway.
type handover struct {
	in      *invocation
	account account
	file    *secretfile.Pending // nil if the secret does not come from a file
	// interrupted ends at a signal, which must not cut short what holds the only copy of a secret.
	interrupted context.Context
	close       func()
}

// handedOver says how far a secret got.
type handedOver struct {
	Secret     string         `json:"secret,omitempty"` // only if it is saved nowhere
	SecretFile string         `json:"secret_file,omitempty"`
	Reloaded   bool           `json:"reloaded"`
	Rejections *api.Recovered `json:"rejections,omitempty"`
}

// beginHandover fails if a secret could not be saved. Close it when done.
func beginHandover(in *invocation, a account) (*handover, error) {
	h := &handover{in: in, account: a}
	if a.SecretFile != "" {
		var err error
		if h.file, err = secretfile.Prepare(a.SecretFile); err != nil {
			return nil, fmt.Errorf("%w; %s was not asked for anything", err, a.Provider.Title())
		}
	}
	var stop func()
	h.interrupted, stop = signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	h.close = func() {
		if stop(); h.file != nil {
			h.file.Discard()
		}
	}
	return h, nil
}

// save writes the secret to its file or, failing that, leaves it in the result to be printed.
func (h *handover) save(secret providers.Secret) (result handedOver, err error) {
	if h.file != nil {
		if err = h.file.Save(secret); err == nil {
			return handedOver{SecretFile: h.account.SecretFile}, nil
		}
	}
	return handedOver{Secret: string(secret)}, err
}

// takeUp has a running gateway read the saved secret, and take in what it refused for lack of it.
func (h *handover) takeUp(ctx context.Context, result *handedOver) error {
	client, err := h.reload(ctx)
	if err == nil && client != nil {
		err = h.confirmInForce(ctx, client)
	}
	if err != nil {
		return fmt.Errorf("the secret is saved, but the gateway has not taken it up: %w\nMend that, reload, and run: %s", err, h.recoverCommand())
	}
	if result.Reloaded = client != nil; !result.Reloaded {
		return nil
	}
	recovered, err := client.Recover(ctx, api.Recovery{RejectionQuery: api.RejectionQuery{Source: h.account.Name}})
	if err != nil {
		return fmt.Errorf("the gateway has the secret, but what it refused is not recovered: %w\nRun: %s", err, h.recoverCommand())
	}
	result.Rejections = &recovered
	return nil
}

// reload returns nil if no gateway is running.
func (h *handover) reload(ctx context.Context) (*api.Client, error) {
	client, err := h.in.adminClient()
	if err == nil {
		_, err = client.Reload(ctx)
	}
	if op, ok := errors.AsType[*net.OpError](err); ok && op.Op == "dial" && !op.Timeout() || errors.Is(err, gateway.ErrNoAdminToken) {
		return nil, nil
	}
	return client, err
}

// confirmInForce catches a gateway that reads another file under the same name, as in a container.
func (h *handover) confirmInForce(ctx context.Context, client *api.Client) error {
	cfg, err := config.LoadAccount(h.in.configPath(), h.account.Name)
	if err != nil {
		return err
	}
	sources, err := client.Sources(ctx)
	if err != nil {
		return err
	}
	var inForce []string
	for _, source := range sources.Items {
		for _, secret := range source.Secrets {
			inForce = append(inForce, secret.Fingerprint)
		}
	}
	if slices.ContainsFunc(cfg.Sources[h.account.Name].Fingerprints, func(saved string) bool { return !slices.Contains(inForce, saved) }) {
		return fmt.Errorf("it reloaded, but does not read %s", h.account.SecretFile)
	}
	return nil
}

func (h *handover) recoverCommand() string {
	return h.in.suggest("rejections", "recover", "--source", h.account.Name)
}

func (h *handover) print(out *terminal.Printer, result handedOver) {
	if result.SecretFile == "" {
		out.Linef("This is the source's secret. It is saved nowhere, and will not be shown again:")
		out.Blank()
		out.Linef("  %s", result.Secret)
		out.Blank()
		out.Linef("Put it where sources.%s.secret comes from, and restart the gateway.", h.account.Name)
		out.Linef("Then take in what was refused meanwhile: %s", h.recoverCommand())
		return
	}
	out.Linef("Saved the secret in %s.", result.SecretFile)
	if result.Reloaded {
		out.Linef("The gateway has taken it up.")
	} else {
		out.Linef("No gateway has taken it up yet. One reads it when it starts, or at a reload.")
	}
	if r := result.Rejections; r != nil && r.Recovered > 0 {
		out.Linef("Recovered %s that it had refused.", count(r.Recovered, "event"))
	}
}
