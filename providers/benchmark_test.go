package providers_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/postern-gateway/postern/providers"
)

// paddedSample returns a signed sample of size bytes. The padding comes first,
// so that every lookup has to pass it.
func (v vendor) paddedSample(size int) providers.Request {
	const entry = `"note":"some text","n":12345,`
	fields := string(v.provider().Sample("job-1", now))[1:]
	padding := strings.Repeat(entry, (size-len(fields)-1)/len(entry))
	return v.send("job-1", "{"+padding+strings.Repeat(" ", size-len(fields)-len(padding)-1)+fields)
}

func BenchmarkVerifyAndNormalize1KiB(b *testing.B) {
	for _, v := range vendors {
		b.Run(v.name, func(b *testing.B) {
			p, verifier, r := v.provider(), v.verifier(b, providers.Options{}), v.paddedSample(1024)
			b.SetBytes(int64(len(r.Body)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := verifier.Verify(r, now); err != nil {
					b.Fatal(err)
				}
				p.Normalize(r)
			}
		})
	}
}

func TestTheBodyIsNeverCopied(t *testing.T) {
	eachVendor(t, func(t *testing.T, v vendor) {
		verifier, r := v.verifier(t, providers.Options{}), v.paddedSample(1<<20)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := verifier.Verify(r, now)
		event := v.provider().Normalize(r)
		runtime.ReadMemStats(&after)

		if err != nil || event.Subject != "job-1" {
			t.Fatalf("got %+v, %v", event, err)
		}
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 64<<10 {
			t.Errorf("allocated %d bytes for a body of %d", allocated, len(r.Body))
		}
	})
}
