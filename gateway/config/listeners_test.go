package config

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"testing"
)

// writeKeyPair writes NAME.pem and NAME.key, and returns the certificate.
func writeKeyPair(t *testing.T, name string) []byte {
	t.Helper()
	public, private, err := ed25519.GenerateKey(nil)
	if err != nil {
		t.Fatal(err)
	}
	cert, err := x509.CreateCertificate(rand.Reader, &x509.Certificate{}, &x509.Certificate{}, public, private)
	if err != nil {
		t.Fatal(err)
	}
	key, err := x509.MarshalPKCS8PrivateKey(private)
	if err != nil {
		t.Fatal(err)
	}
	write(t, name+".pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: cert})))
	write(t, name+".key", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
	return cert
}

func TestKeyPairsAreLoadedAndChecked(t *testing.T) {
	inNewFolder(t, oneSource+"tls: {cert: a.pem, key: a.key}\nadmin: {tls: {cert: b.pem, key: b.key}}")
	a, b := writeKeyPair(t, "a"), writeKeyPair(t, "b")
	c := mustLoad(t)
	equal(t, "public certificate", c.TLS.Certificate.Certificate, [][]byte{a})
	equal(t, "admin certificate", c.Admin.TLS.Certificate.Certificate, [][]byte{b})

	write(t, "postern.yaml", oneSource+"tls: {cert: a.pem, key: b.key}")
	_, err := Load("postern.yaml")
	equal(t, "problems", messages(t, err), "2:1: tls: private key does not match public key; cert and key must be the PEM files of one key pair")
}

func TestListenersClashOnlyWhereBindingWouldFail(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{":80", "127.0.0.1:80"}:          true,
		{"10.0.0.1:80", "[::]:80"}:       true,
		{"localhost:80", "127.0.0.1:80"}: true,
		{"10.0.0.1:80", "127.0.0.1:80"}:  false,
		{":80", ":81"}:                   false,
		{":0", ":0"}:                     false,
	} {
		equal(t, pair[0]+" and "+pair[1], clash(pair[0], pair[1]), want)
	}
}
