package gateway

import (
	"net/http"
	"net/netip"
	"testing"

	"github.com/postern-gateway/postern/gateway/config"
)

func FuzzSenderCannotChooseItsAddress(f *testing.F) {
	for _, seed := range []string{"", "192.0.2.1", "203.0.113.7, [::1]:80", ",,[", "fe80::1%eth0"} {
		f.Add(seed)
	}
	proxies := config.Networks{netip.MustParsePrefix("192.0.2.0/24")}
	f.Fuzz(func(t *testing.T, claimed string) {
		direct := &http.Request{RemoteAddr: "198.51.100.1:4711", Header: http.Header{"X-Forwarded-For": {claimed}}}
		equal(t, "without a proxy", senderAddress(direct, proxies).String(), "198.51.100.1")
		proxied := &http.Request{RemoteAddr: "192.0.2.1:4711", Header: http.Header{"X-Forwarded-For": {claimed + ", 198.51.100.1"}}}
		equal(t, "behind a proxy", senderAddress(proxied, proxies).String(), "198.51.100.1")
	})
}
