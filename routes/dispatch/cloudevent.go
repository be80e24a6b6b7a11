package dispatch

import (
	"bytes"
	"encoding/json"
	"mime"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/internal/payload"
)

// cloudEvent is a CloudEvents 1.0 event in structured mode.
type cloudEvent struct {
	SpecVersion string  `json:"specversion"`
	ID          string  `json:"id"`
	Source      string  `json:"source"`
	Type        string  `json:"type"`
	Subject     string  `json:"subject,omitempty"`
	Time        string  `json:"time"`
	ContentType string  `json:"datacontenttype"`
	Provider    string  `json:"provider"`
	Outcome     string  `json:"outcome,omitempty"`
	DeliveryID  string  `json:"deliveryid,omitempty"`
	ReceivedAt  string  `json:"receivedat"`
	Test        bool    `json:"test,omitempty"`
	Fetched     bool    `json:"fetched,omitempty"`
	Text        *string `json:"data,omitempty"`
	Binary      []byte  `json:"data_base64,omitempty"`
}

func encodeCloudEvent(e *inbox.Event, contentType string, content []byte, fetched object) ([]byte, error) {
	ce := cloudEvent{
		SpecVersion: "1.0",
		ID:          e.ID.String(),
		Source:      asAttribute(e.Source),
		Type:        asAttribute(e.Type),
		Subject:     asAttribute(e.Subject),
		Time:        e.Time.UTC().Format(time.RFC3339Nano),
		Provider:    asAttribute(e.Provider),
		Outcome:     asAttribute(e.Outcome),
		DeliveryID:  asAttribute(e.DeliveryID),
		ReceivedAt:  e.ReceivedAt.UTC().Format(time.RFC3339Nano),
		Test:        e.IsTest(),
		Fetched:     e.IsFetched(),
	}
	switch {
	case e.Object.Status != "":
		return ce.withJSON(thinData(content, fetched)...)
	case isBinary(content):
		ce.ContentType, ce.Binary = unlessJSON(contentType, "application/octet-stream"), content
	case !payload.IsJSON(content):
		ce.ContentType, ce.Text = unlessJSON(contentType, "text/plain"), new(string(content))
	default:
		return ce.withJSON(content)
	}
	return json.Marshal(&ce)
}

func isBinary(content []byte) bool { return !utf8.Valid(content) || bytes.IndexByte(content, 0) >= 0 }

// withJSON encodes the event with data that is JSON once its parts are joined. They go in as they are, so that every digit
// and escape stays.
func (ce *cloudEvent) withJSON(data ...[]byte) ([]byte, error) {
	ce.ContentType = "application/json"
	head, err := json.Marshal(ce)
	if err != nil {
		return nil, err
	}
	parts := append(make([][]byte, 0, 12), head[:len(head)-1], []byte(`,"data":`))
	return bytes.Join(append(append(parts, data...), []byte("}")), nil), nil
}

// thinData returns the parts of a thin event's data: the webhook, and its object or the reason why it has none.
func thinData(webhook []byte, fetched object) [][]byte {
	name := `{"webhook":`
	switch { // neither bytes nor a string can fail to encode
	case isBinary(webhook):
		name = `{"webhook_base64":`
		webhook, _ = json.Marshal(webhook)
	case !payload.IsJSON(webhook):
		webhook, _ = json.Marshal(string(webhook))
	}
	if fetched.json == nil {
		reason, _ := json.Marshal(fetched.reason)
		return [][]byte{[]byte(name), webhook, []byte(`,"object":null,"reason":`), reason, []byte("}")}
	}
	return [][]byte{[]byte(name), webhook, []byte(`,"object":`), fetched.json, []byte("}")}
}

// unlessJSON returns the sender's content type, unless it is missing, malformed or wrongly claims JSON.
func unlessJSON(contentType, fallback string) string {
	media, _, err := mime.ParseMediaType(contentType)
	if err != nil || !strings.Contains(media, "/") || strings.HasSuffix(media, "/json") || strings.HasSuffix(media, "+json") {
		return fallback
	}
	return asAttribute(strings.ReplaceAll(contentType, "\t", " ")) // in a header, a tab is as good as a space
}

// asAttribute puts U+FFFD in place of what CloudEvents forbids in a string attribute: control characters
// and noncharacters. Surrogates are not valid UTF-8, so strings.Map replaces those by itself.
func asAttribute(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Noncharacter_Code_Point, r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// unlessMisread returns the sender's own bytes in place of content that was converted from ISO-8859-1, if the
// sender has named another encoding. The target can then decode them itself.
func unlessMisread(content []byte, stored inbox.Request) []byte {
	_, parameters, _ := mime.ParseMediaType(stored.Header.Get("Content-Type")) // a malformed type names none
	switch strings.ToLower(parameters["charset"]) {
	case "", "utf-8", "us-ascii", "iso-8859-1", "latin1", "windows-1252":
		return content
	}
	sent := stored.Body
	if stored.Gzipped {
		sent, _ = payload.Inflate(sent) // the content was made from it
	}
	if payload.IsLatin1JSON(sent) {
		return sent
	}
	return content
}
