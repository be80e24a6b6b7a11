package routes

import (
	"fmt"
	"reflect"
	"time"
)

// A value in an expression has a shape that only the sender knows, hence the type any. From a body
// come nil, bool, string, int, float64, longNumber, []any and map[string]any. expr's functions add
// times, durations and other kinds of slice and map.

func asList(value any) ([]any, bool) {
	if list, ok := value.([]any); ok {
		return list, true
	}
	slice := reflect.ValueOf(value)
	if slice.Kind() != reflect.Slice && slice.Kind() != reflect.Array {
		return nil, false
	}
	list := make([]any, slice.Len())
	for i := range list {
		list[i] = slice.Index(i).Interface()
	}
	return list, true
}

func asObject(value any) (map[string]any, bool) {
	if object, ok := value.(map[string]any); ok {
		return object, true
	}
	other := reflect.ValueOf(value)
	if other.Kind() != reflect.Map {
		return nil, false
	}
	object := make(map[string]any, other.Len())
	for name, item := range other.Seq2() {
		object[fmt.Sprint(name)] = item.Interface()
	}
	return object, true
}

// describe names the type of a value for an error message, and gives away nothing of its content.
func describe(value any) string {
	if value == nil {
		return "nil"
	}
	return describeType(reflect.TypeOf(value))
}

func describeType(t reflect.Type) string {
	switch t {
	case reflect.TypeFor[int](), reflect.TypeFor[float64](), reflect.TypeFor[longNumber]():
		return "a number"
	case reflect.TypeFor[time.Time]():
		return "a time"
	case reflect.TypeFor[time.Duration]():
		return "a duration"
	}
	switch t.Kind() {
	case reflect.Bool:
		return "a boolean"
	case reflect.Slice, reflect.Array:
		return "a list"
	case reflect.Map, reflect.Struct:
		return "an object"
	}
	return "a " + t.Kind().String()
}
