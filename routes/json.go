package routes

import (
	"encoding/json"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/tidwall/gjson"
)

const jsonSpace = " \t\r\n"

// isJSON reports whether text is valid JSON that nests at most 10,000 deep.
func isJSON(text string) bool {
	// gjson is several times faster but recurses without a limit, so it only gets texts that have
	// too few brackets to be deep.
	const shallow = 1000
	if strings.Count(text, "[")+strings.Count(text, "{") <= shallow {
		return gjson.Valid(text)
	}
	return json.Valid([]byte(text))
}

// decodeJSON decodes a text that passed isJSON.
//
// Neither library will do. encoding/json turns all broken Unicode into U+FFFD, so that two ids can
// become one, and gjson scans a value again for each level of nesting above it.
func decodeJSON(text string) any {
	d := jsonDecoder{rest: text}
	return d.value()
}

// jsonDecoder relies on its text being valid, and so treats commas and colons as white space.
type jsonDecoder struct{ rest string }

func (d *jsonDecoder) value() any {
	switch d.peek() {
	case '{':
		object := map[string]any{}
		for d.take(1); d.peek() != '}'; {
			name := d.string()
			object[name] = d.value()
		}
		d.take(1)
		return object
	case '[':
		list := []any{}
		for d.take(1); d.peek() != ']'; {
			list = append(list, d.value())
		}
		d.take(1)
		return list
	case '"':
		return d.string()
	case 't':
		d.take(len("true"))
		return true
	case 'f':
		d.take(len("false"))
		return false
	case 'n':
		d.take(len("null"))
		return nil
	}
	afterNumber := strings.TrimLeft(d.rest, "+-.0123456789Ee")
	return parseNumber(d.take(len(d.rest) - len(afterNumber)))
}

// peek moves on to the next token and returns its first byte.
func (d *jsonDecoder) peek() byte {
	for d.rest[0] <= ' ' || d.rest[0] == ',' || d.rest[0] == ':' {
		d.rest = d.rest[1:]
	}
	return d.rest[0]
}

func (d *jsonDecoder) take(n int) string {
	taken := d.rest[:n]
	d.rest = d.rest[n:]
	return taken
}

func (d *jsonDecoder) string() string {
	end := 1
	for ; d.rest[end] != '"'; end++ {
		if d.rest[end] == '\\' {
			end++
		}
	}
	return unescapeJSON(d.take(end + 1)[1:end])
}

// unescapeJSON decodes what stands between the quotes of a valid JSON string.
func unescapeJSON(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	out := make([]byte, 0, len(text))
	for {
		plain, escape, found := strings.Cut(text, `\`)
		out = append(out, plain...)
		if !found {
			return string(out)
		}
		if escape[0] == 'u' {
			out, text = appendCodePoint(out, escape[1:])
		} else {
			out, text = append(out, "\"\\/\b\f\n\r\t"[strings.IndexByte(`"\/bfnrt`, escape[0])]), escape[1:]
		}
	}
}

// appendCodePoint decodes the escape whose four hex digits start text, and returns the text after it.
func appendCodePoint(out []byte, text string) ([]byte, string) {
	r, rest := hexRune(text[:4]), text[4:]
	if !utf16.IsSurrogate(r) {
		return utf8.AppendRune(out, r), rest
	}
	if next, ok := strings.CutPrefix(rest, `\u`); ok {
		if pair := utf16.DecodeRune(r, hexRune(next[:4])); pair != unicode.ReplacementChar {
			return utf8.AppendRune(out, pair), next[4:]
		}
	}
	// Half a pair gets the three bytes that UTF-8 would give it, which tells it from any other half.
	return append(out, 0xE0|byte(r>>12), 0x80|byte(r>>6)&0x3F, 0x80|byte(r)&0x3F), rest
}

func hexRune(digits string) rune {
	n, _ := strconv.ParseUint(digits, 16, 16) // the text is valid JSON
	return rune(n)
}
