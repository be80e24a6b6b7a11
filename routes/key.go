package routes

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Key is a compiled expression that names something about an event, for dedupe and order_by.
type Key struct{ expression }

// CompileKey compiles an expression of any type. Any error is a [*CompileError].
func CompileKey(source string) (*Key, error) {
	e, err := compile(source)
	if err != nil {
		return nil, err
	}
	return &Key{e}, nil
}

// Eval returns the key of an event: the text of a scalar with every digit kept, or a canonical text
// of a list or an object. It returns "" if the event has no key, which is so for nil, for "" and for
// a list or an object that holds nothing else. An error comes with "", and its text is one short
// printable line.
func (k *Key) Eval(in *Input) (string, error) {
	result, err := k.run(in)
	if err != nil || isBlank(result) {
		return "", err
	}
	switch result := result.(type) {
	case string:
		return strings.Clone(result), nil // or the key would keep the whole body in memory
	case time.Time:
		return timeText(result), nil
	}
	return string(appendCanonical(nil, result)), nil
}

// isBlank keeps events that lack every part of a compound key from passing as each other's duplicates.
func isBlank(value any) bool {
	parts, isList := asList(value)
	if object, isObject := asObject(value); isObject {
		parts = slices.Collect(maps.Values(object))
	} else if !isList {
		return value == nil || value == ""
	}
	return !slices.ContainsFunc(parts, func(part any) bool { return !isBlank(part) })
}

// appendCanonical writes something close to JSON. It is not encoding/json's, which gives all
// invalid UTF-8 the same text. Keys are stored, so this form must stay as it is.
func appendCanonical(text []byte, value any) []byte {
	if list, ok := asList(value); ok {
		text = append(text, '[')
		for i, item := range list {
			if i > 0 {
				text = append(text, ',')
			}
			text = appendCanonical(text, item)
		}
		return append(text, ']')
	}
	if object, ok := asObject(value); ok {
		text = append(text, '{')
		for i, name := range slices.Sorted(maps.Keys(object)) {
			if i > 0 {
				text = append(text, ',')
			}
			text = append(appendQuoted(text, name), ':')
			text = appendCanonical(text, object[name])
		}
		return append(text, '}')
	}
	switch value := value.(type) {
	case nil:
		return append(text, "null"...)
	case string:
		return appendQuoted(text, value)
	case time.Time:
		return appendQuoted(text, timeText(value))
	case int, float64, longNumber:
		return append(text, numberText(value)...)
	}
	return fmt.Append(text, value)
}

// appendQuoted escapes all but ASCII, since what counts as printable changes with the Go release.
func appendQuoted(text []byte, s string) []byte { return strconv.AppendQuoteToASCII(text, s) }

func timeText(t time.Time) string { return t.UTC().Format(time.RFC3339Nano) }
