package providers

import (
	"bytes"
	"encoding/json"
	"net/http"

	"github.com/tidwall/gjson"
)

// A field says where one value of a request is. At most one member is set.
type field struct {
	path     string // in the JSON body, in gjson's syntax
	header   string
	constant string
}

// A fieldReader reads the fields of one request without parsing all its body.
type fieldReader struct {
	header http.Header
	object []byte // nil unless the content is a valid JSON object
}

func newFieldReader(r Request) fieldReader {
	reader := fieldReader{header: r.Header}
	if content := r.content(); isJSONObject(content) {
		reader.object = content
	}
	return reader
}

// text returns a field's value, or "" if it is missing. Of JSON values, only
// strings and numbers count. The result shares no memory with the body.
func (r fieldReader) text(f field) string {
	switch {
	case f.header != "":
		return headerValue(r.header, f.header)
	case f.path == "":
		return f.constant
	}
	switch value := gjson.GetBytes(r.object, f.path); value.Type {
	case gjson.String:
		return value.Str
	case gjson.Number:
		return value.Raw // as a float64, ids above 2^53 would collide
	default:
		return ""
	}
}

// first returns the first of the fields that is present.
func (r fieldReader) first(fields []field) string {
	for _, f := range fields {
		if text := r.text(f); text != "" {
			return text
		}
	}
	return ""
}

// isJSONObject guards gjson's lookups, which would also find fields in a
// broken document or inside a bare string.
func isJSONObject(content []byte) bool {
	if !bytes.HasPrefix(bytes.TrimSpace(content), []byte("{")) {
		return false
	}
	// gjson's validator is the faster, but it recurses once per level. The
	// number of brackets bounds the depth; past that bound encoding/json takes
	// over, which does not recurse and refuses more than 10,000 levels.
	const safeDepth = 1000
	if bytes.Count(content, []byte("{"))+bytes.Count(content, []byte("[")) > safeDepth {
		return json.Valid(content)
	}
	return gjson.ValidBytes(content)
}
