package providers

import (
	"encoding/json"
	"strings"
	"time"
)

// Sample returns a realistic body for a successful event at the given time.
// Signed with the same id as its [Message.ID], the event has id as its delivery
// id and its subject.
func (p *Provider) Sample(id string, at time.Time) []byte {
	quoted, _ := json.Marshal(id) // cannot fail for a string
	return []byte(strings.NewReplacer(
		"{id}", string(quoted[1:len(quoted)-1]),
		"{unix}", unixSeconds.format(at),
		"{rfc3339}", rfc3339.format(at),
	).Replace(p.sample))
}
