package routes

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

// body finds values in a request's body, doing no more work than the values need.
type body struct {
	content []byte
	header  http.Header

	opened  bool
	json    string                  // the content, if it is JSON
	form    any                     // its fields, if it is a form
	objects map[string][]jsonMember // the JSON objects that were split, by the text of their reference
}

// jsonMember is a member of an object with its value still in JSON.
type jsonMember struct{ name, value string }

// lookUp returns the value at a path below body, or nil.
func (b *body) lookUp(ref *reference) any {
	if !b.opened {
		b.open()
	}
	if b.json == "" {
		return b.formValue(ref)
	}
	if text := b.jsonText(ref); text != "" {
		return decodeJSON(text)
	}
	return nil
}

func (b *body) open() {
	b.opened = true
	text := string(b.content)
	if isJSON(text) {
		b.json = strings.TrimLeft(text, jsonSpace)
		b.objects = make(map[string][]jsonMember)
		return
	}
	contentType, _ := headerValue(b.header, "Content-Type").(string)
	mediaType, _, _ := strings.Cut(contentType, ";")
	if text != "" && strings.EqualFold(strings.TrimSpace(mediaType), "application/x-www-form-urlencoded") {
		b.form = decodeForm(text)
	}
}

// jsonText returns the JSON at a path, or "". It compares names itself: in gjson's path syntax many
// characters are special, and the first of two equal names wins, where a target's parser takes the last.
func (b *body) jsonText(ref *reference) string {
	switch {
	case ref.parent == nil:
		return b.json
	case ref.isIndex:
		return jsonElement(b.jsonText(ref.parent), ref.index)
	}
	members, split := b.objects[ref.parent.text]
	if !split {
		members = jsonMembers(b.jsonText(ref.parent))
		b.objects[ref.parent.text] = members
	}
	for _, member := range slices.Backward(members) {
		if member.name == ref.name {
			return member.value
		}
	}
	return ""
}

func jsonMembers(object string) []jsonMember {
	if !strings.HasPrefix(object, "{") {
		return nil
	}
	members := make([]jsonMember, 0, 16)
	gjson.Parse(object).ForEach(func(name, value gjson.Result) bool {
		members = append(members, jsonMember{unescapeJSON(name.Raw[1 : len(name.Raw)-1]), value.Raw})
		return true
	})
	return members
}

func jsonElement(array string, index int) (element string) {
	if !strings.HasPrefix(array, "[") {
		return ""
	}
	gjson.Parse(array).ForEach(func(_, value gjson.Result) bool {
		if index == 0 {
			element = value.Raw
		}
		index--
		return index >= 0
	})
	return element
}

func (b *body) formValue(ref *reference) any {
	if ref.parent == nil {
		return b.form
	}
	return member(b.formValue(ref.parent), ref.step())
}

// decodeForm gives a string for a field, and a list for one that is repeated. Unlike url.ParseQuery
// it keeps a field that has a semicolon or a stray percent sign.
func decodeForm(text string) map[string]any {
	form := make(map[string]any)
	for field := range strings.SplitSeq(text, "&") {
		if field == "" {
			continue
		}
		name, value, _ := strings.Cut(field, "=")
		name, value = unescapeForm(name), unescapeForm(value)
		switch earlier := form[name].(type) {
		case nil:
			form[name] = value
		case string:
			form[name] = []any{earlier, value}
		case []any:
			form[name] = append(earlier, value)
		}
	}
	return form
}

func unescapeForm(text string) string {
	if unescaped, err := url.QueryUnescape(text); err == nil {
		return unescaped
	}
	return text
}
