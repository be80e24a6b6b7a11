package providers

import (
	"bytes"
	"encoding/json"
	"net/http"
	"strings"

	"github.com/tidwall/gjson"
)

// A field says where one value of a request is: in a header, or in the body.
type field struct {
	header string
	path   string   // in gjson's syntax
	names  []string // the same path, step by step
}

func (f field) String() string {
	return f.header + strings.Join(f.names, ".")
}

// Of several fields, the first that is present counts.
type fields []field

func (list fields) String() string {
	names := make([]string, len(list))
	for i, f := range list {
		names[i] = f.String()
	}
	return strings.Join(names, " or ")
}

func (list fields) headers() (names []string) {
	for _, f := range list {
		if f.header != "" {
			names = append(names, f.header)
		}
	}
	return names
}

func (list fields) firstHeader() string {
	if len(list) == 0 {
		return ""
	}
	return list[0].header
}

// inHeader returns the first value that is present, without a look at the body.
func (list fields) inHeader(h http.Header) string { return fieldReader{header: h}.first(list) }

// A fieldReader reads the fields of one request without parsing all its body.
type fieldReader struct {
	header http.Header
	object []byte // nil unless the content is a valid JSON object
	form   []byte // nil unless the content is to be read as a form
}

func newFieldReader(r Request, forms bool) fieldReader {
	reader := fieldReader{header: r.Header}
	content := r.content()
	if forms {
		if payload, ok := payloadOf(content); ok {
			content = payload
		}
	}
	if startsWith(content, '{') && isJSON(content) {
		reader.object = content
	} else if forms && !isJSON(content) {
		reader.form = content
	}
	return reader
}

// text returns a field's value, or "" if it is missing. Of JSON values, only
// strings and numbers count. The result shares no memory with the body.
func (r fieldReader) text(f field) string {
	switch {
	case f.path == "":
		return headerValue(r.header, f.header)
	case r.form != nil && len(f.names) == 1:
		return formValue(r.form, f.names[0])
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

func (r fieldReader) first(list fields) string {
	text, _ := r.find(list)
	return text
}

// find is first, and also says where the value is from.
func (r fieldReader) find(list fields) (text string, inBody bool) {
	for i := range list {
		if text := r.text(list[i]); text != "" {
			return text, list[i].path != ""
		}
	}
	return "", false
}

func startsWith(content []byte, first byte) bool {
	content = bytes.TrimLeft(content, " \t\r\n")
	return len(content) > 0 && content[0] == first
}

// isJSON guards gjson's lookups, which would also find fields in a broken document.
func isJSON(content []byte) bool {
	// gjson's validator is the faster, but it recurses once per level. The
	// number of brackets bounds the depth; past that bound encoding/json takes
	// over, which does not recurse and refuses more than 10,000 levels.
	const safeDepth = 1000
	if bytes.Count(content, []byte("{"))+bytes.Count(content, []byte("[")) > safeDepth {
		return json.Valid(content)
	}
	return gjson.ValidBytes(content)
}
