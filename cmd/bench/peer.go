package main

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/postern-gateway/postern/cmd/internal/drive"
)

// peerHooks has adnanh/webhook check an HMAC of the body, the nearest scheme that it knows, and run
// the cheapest command. It waits for the command: otherwise it would answer faster than it can start
// them, and leave thousands of processes behind.
const peerHooks = `[{
	"id": "openai",
	"execute-command": "/bin/true",
	"include-command-output-in-response": true,
	"trigger-rule-mismatch-http-response-code": 401,
	"trigger-rule": {"match": {"type": "payload-hmac-sha256", "secret": %q, "parameter": {"source": "header", "name": "X-Signature"}}}
}]`

func peerInstalled() bool {
	_, err := exec.LookPath("webhook")
	return err == nil
}

func (b *bench) measurePeer(ctx context.Context) (measurement, error) {
	hooks := filepath.Join(b.dir, "hooks.json")
	if err := os.WriteFile(hooks, fmt.Appendf(nil, peerHooks, drive.Key), 0o600); err != nil {
		return measurement{}, err
	}
	address, err := drive.FreeAddress()
	if err != nil {
		return measurement{}, err
	}
	host, port, _ := net.SplitHostPort(address) // it came from a listener
	s := newSender("http://" + address + "/hooks/openai")
	s.want = nil
	s.prepare = func(r *http.Request, body []byte) {
		mac := hmac.New(sha256.New, drive.Key)
		mac.Write(body)
		r.Header.Set("X-Signature", "sha256="+hex.EncodeToString(mac.Sum(nil)))
	}
	return b.measureOther(ctx, exec.Command("webhook", "-hooks", hooks, "-ip", host, "-port", port), address, http.StatusOK, s)
}
