package providers

import (
	"bytes"
	"crypto/sha256"
	"iter"
	"slices"
	"time"
)

func (t *trial) changedBody(body []byte, how string) guess {
	g := t.asSent()
	g.values.body = body
	g.fault = fault{"body_changed", "The body was changed after it was signed: " + how + ".",
		"Have the sender sign the very bytes that it sends, and every proxy pass them on without parsing them."}
	return g
}

// otherEnds undoes what text tools do to a body. Each copy is made only when its turn has come.
func (t *trial) otherEnds(yield func(guess) bool) {
	body, lf, crlf := t.sent.body, []byte("\n"), []byte("\r\n")
	try := func(signed []byte, how string) bool {
		return bytes.Equal(signed, body) || yield(t.changedBody(signed, how))
	}
	_ = try(bytes.TrimSuffix(body, lf), "a newline was added at its end") &&
		try(bytes.TrimSpace(body), "white space was added around it") &&
		try(slices.Concat(body, lf), "the newline at its end was dropped") &&
		try(slices.Concat(body, crlf), "the CRLF at its end was dropped") &&
		try(bytes.ReplaceAll(body, crlf, lf), "its line ends became CRLF") &&
		try(bytes.ReplaceAll(body, lf, crlf), "its CRLF line ends became LF") &&
		try(bytes.TrimPrefix(body, []byte(byteOrderMark)), "a byte order mark was added") &&
		try(slices.Concat([]byte(byteOrderMark), body), "its byte order mark was dropped")
}

// otherSerialisations writes the body's JSON as common libraries would.
func (t *trial) otherSerialisations(tree *jsonNode) iter.Seq[guess] {
	sample, _ := parseJSONTree(t.provider.Sample("", time.Time{}))
	orders := []struct {
		name string
		tree *jsonNode
	}{
		{"", tree},
		{", with the keys in the order that " + t.provider.title + " sends", tree.orderedLike(sample)},
		{", with sorted keys", tree.orderedLike(nil)},
	}
	return func(yield func(guess) bool) {
		seen := map[[sha256.Size]byte]bool{}
		for _, order := range orders {
			for _, escapes := range jsonEscapes {
				for _, layout := range jsonLayouts {
					body := order.tree.write(nil, layout, escapes, 0)
					sum := sha256.Sum256(body)
					if seen[sum] {
						continue
					}
					seen[sum] = true
					how := "its JSON was re-serialised, and was signed " + layout.name + escapes.name + order.name
					if !yield(t.changedBody(body, how)) || !yield(t.changedBody(append(body, '\n'), how+", with a newline at its end")) {
						return
					}
				}
			}
		}
	}
}
