package main

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"net/http"
	"testing"
)

func TestAWildcardListenerIsReachedOnLoopback(t *testing.T) {
	for listen, want := range map[string]string{
		":80":        "http://127.0.0.1:80",
		"0.0.0.0:80": "http://127.0.0.1:80",
		"[::]:80":    "http://127.0.0.1:80",
		"[::1]:80":   "http://[::1]:80",
		"gateway:80": "http://gateway:80",
	} {
		if got, err := listenerURL(listen, nil); got != want || err != nil {
			t.Errorf("%s gave %s, %v; want %s", listen, got, err, want)
		}
	}
}

func TestCommandsTrustTheConfiguredCertificateAndNoOther(t *testing.T) {
	s := newSite(t, nil)
	writeCertificate(s.shell)
	s.edit("admin:", "tls: &pair {cert: cert.pem, key: key.pem}\nadmin:\n  tls: *pair")
	id := s.serve().send().ID
	contains(t, s.ok("events", "list"), id)

	writeCertificate(s.shell)
	contains(t, s.fails("send", "epithre"), "not the one in")
	contains(t, s.fails("events", "list"), "not the one in")
}

// writeCertificate makes a new certificate whose name does not cover loopback.
func writeCertificate(s *shell) {
	public, private, err := ed25519.GenerateKey(rand.Reader)
	must(s.t, err)
	template := &x509.Certificate{DNSNames: []string{"hooks.example.com"}}
	cert, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	must(s.t, err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	must(s.t, err)
	s.write("cert.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: cert})))
	s.write("key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
}

func TestWithNoAnswerCommandsAskWhetherTheGatewayRuns(t *testing.T) {
	s := newImpostor(t, func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	contains(t, s.fails("events", "list"), "postern serve")
	contains(t, s.fails("send", "epithre"), "postern serve")
}
