package providers

import (
	"encoding/json"
	"net/http"
	"strconv"
	"strings"
	"time"
)

const sampleType = "test"

// Sample returns a realistic body for an event at the given time. Signed with
// the same id as its [Message.ID], the event has id as its delivery id and its
// subject, as far as the provider has those.
func (p *Provider) Sample(id string, at time.Time) []byte {
	if p.sample == "" {
		return p.madeUpSample(id, at)
	}
	quoted, _ := json.Marshal(id) // cannot fail for a string
	return []byte(strings.NewReplacer(
		"{id}", string(quoted[1:len(quoted)-1]),
		"{unix}", unixSeconds.format(at),
		"{unixms}", unixMilliseconds.format(at),
		"{rfc3339}", rfc3339.format(at),
	).Replace(p.sample))
}

// madeUpSample has a value in each place that the scheme reads.
func (p *Provider) madeUpSample(id string, at time.Time) []byte {
	body := map[string]any{"sample": id}
	put := func(list fields, value any) {
		if len(list) == 0 || list[0].path == "" {
			return
		}
		object, names := body, list[0].names
		for _, name := range names[:len(names)-1] {
			inner, ok := object[name].(map[string]any)
			if !ok {
				inner = map[string]any{}
			}
			object[name], object = inner, inner
		}
		object[names[len(names)-1]] = value
	}
	for _, f := range []timeField{p.eventTime, p.methods[0].signedAt} {
		text := f.format.format(at)
		if n, err := strconv.ParseInt(text, 10, 64); err == nil {
			put(f.fields, n)
		} else {
			put(f.fields, text)
		}
	}
	for _, part := range p.firstType() {
		put(fields{part.field}, sampleType)
	}
	put(p.subject, id)
	put(p.deliveryID, id)
	text, _ := json.Marshal(body) // of strings and numbers, which cannot fail
	if p.batch {
		return append(append([]byte("["), text...), ']')
	}
	return text
}

func (p *Provider) firstType() []typePart {
	if len(p.eventType) == 0 {
		return nil
	}
	return p.eventType[0].parts
}

func (p *Provider) addSampleHeaders(h http.Header) {
	for _, part := range p.firstType() {
		if part.field.header != "" {
			h.Set(part.field.header, sampleType)
		}
	}
}
