package routes

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"time"
)

// Shape is a compiled expression that makes the JSON for a target out of an event.
type Shape struct{ expression }

// CompileShape compiles an expression of any type. Any error is a [*CompileError].
func CompileShape(source string) (*Shape, error) {
	e, err := compile(source)
	if err != nil {
		return nil, err
	}
	return &Shape{e}, nil
}

// Render returns the expression's value as JSON, with every digit kept and the names of an object
// sorted. A missing field inside the value is null, but a value that is missing as a whole is an
// error. The text of an error is one short printable line.
func (s *Shape) Render(in *Input) ([]byte, error) {
	result, err := s.run(in)
	if err != nil {
		return nil, err
	}
	if result == nil {
		return nil, errors.New("it gave nil, so there is nothing to send; give a missing field a default with ??")
	}
	if result, err = encodable(result); err != nil {
		return nil, err
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(result); err != nil {
		return nil, errors.New(oneLine(err.Error()))
	}
	return bytes.TrimSuffix(text.Bytes(), []byte("\n")), nil
}

// encodable copies a value into types that encoding/json writes as a target would expect. It changes
// nothing in place, since constants are shared between events.
func encodable(value any) (_ any, err error) {
	if list, ok := asList(value); ok {
		items := make([]any, len(list))
		for i, item := range list {
			if items[i], err = encodable(item); err != nil {
				return nil, err
			}
		}
		return items, nil
	}
	if object, ok := asObject(value); ok {
		members := make(map[string]any, len(object))
		for name, item := range object {
			if members[name], err = encodable(item); err != nil {
				return nil, err
			}
		}
		return members, nil
	}
	switch value := value.(type) {
	case time.Time:
		return timeText(value), nil
	case time.Duration:
		return value.String(), nil
	case float64:
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return nil, errors.New("it gave a number that JSON cannot hold; look for a division by zero")
		}
	}
	return value, nil
}
