package storetest

import (
	"bytes"
	"fmt"
	"math/rand/v2"

	"github.com/postern-gateway/postern/inbox"
)

// Noise returns bytes that no compression shrinks, and the same ones at each call.
func Noise(size int) []byte {
	noise := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise) // it never fails
	return noise
}

// Compressible returns about 8 KB that hold a text many times, and that an engine stores compressed.
func Compressible(text string) []byte {
	var body []byte
	for i := 0; len(body) < 8000; i++ {
		body = fmt.Appendf(body, `{"line":%d,"text":"%s"},`, i, text)
	}
	return body
}

var compressing = []behaviour{
	{"a body and an object come back as they came in, and a job has the whole size", func(d *Driver) {
		text := Compressible("text")
		var arrivals []inbox.Arrival
		for i, body := range [][]byte{
			text[:2047], text[:2048], text, Noise(8000), Noise(200_000), bytes.Repeat(text, 200),
			append(Noise(200_000), text...), append(bytes.Repeat(text, 50), Noise(20_000)...),
			append([]byte("\x28\xb5\x2f\xfd"), Noise(3000)...), // which starts like a Zstandard frame
		} {
			arrivals = append(arrivals, *NewArrival(fmt.Sprint(i), To(Target), Body(body)))
		}
		d.AddAll(arrivals...)
		thin := d.Add("thin", Thin, Body(text))
		d.Fetch(thin, string(Compressible("object")))
		d.Reopen()

		d.WantObject(thin, string(Compressible("object")))
		Equal(d, "size of the object", d.Event(thin).Object.Size, int64(len(Compressible("object"))))
		jobs, _, err := d.Store.Claim(d.Context(), inbox.Claim{Target: Target, Max: len(arrivals), Now: Epoch})
		d.Must(err)
		Equal(d, "jobs", len(jobs), len(arrivals))
		for i, job := range jobs {
			want := arrivals[i].Request.Body
			if !bytes.Equal(d.Request(job.Event.ID).Body, want) {
				d.Errorf("body %d has changed", i)
			}
			if extra := job.Size - int64(len(want)); extra < 0 || extra > 1000 {
				d.Errorf("the job of a body of %d bytes has size %d", len(want), job.Size)
			}
		}
	}},
}
