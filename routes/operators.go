package routes

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/expr-lang/expr/vm/runtime"
)

// The functions in this file stand in for those of expr's operations that fail on nil or round large
// numbers. They run only inside expr's VM and, like its own, report a wrong type by a panic that the
// VM turns into an error.

// member is from[key], or nil if there is no such thing.
func member(from, key any) any {
	value, _ := findMember(from, key)
	return value
}

func findMember(from, key any) (value any, found bool) {
	name, isName := key.(string)
	switch from := from.(type) {
	case map[string]any:
		value, found = from[name]
	case headerObject:
		value, found = from[strings.ToLower(name)]
	default:
		return findByReflection(reflect.ValueOf(from), key)
	}
	if !isName {
		return nil, false
	}
	return value, found
}

// findByReflection covers lists, and the maps that groupBy and fromPairs make.
func findByReflection(from reflect.Value, key any) (value any, found bool) {
	switch from.Kind() {
	case reflect.Slice, reflect.Array:
		index, isIndex := key.(int)
		if index < 0 {
			index += from.Len()
		}
		if isIndex && 0 <= index && index < from.Len() {
			return from.Index(index).Interface(), true
		}
	case reflect.Map:
		if key == nil {
			return nil, false
		}
		if item := from.MapIndex(reflect.ValueOf(key)); item.IsValid() {
			return item.Interface(), true
		}
	}
	return nil, false
}

// truth is a value as the operand of and, or, not or a condition.
func truth(value any) any {
	switch value.(type) {
	case nil:
		return false
	case bool:
		return value
	}
	panic(fmt.Errorf("expected true or false, got %s", describe(value)))
}

func equal(a, b any) bool {
	switch a := a.(type) {
	case nil:
		return b == nil
	case string:
		return b == a
	case int, float64, longNumber:
		order, ok := compareNumbers(a, b)
		return ok && order == 0
	case []any:
		b, ok := asList(b)
		return ok && slices.EqualFunc(a, b, equal)
	case map[string]any:
		b, ok := asObject(b)
		return ok && maps.EqualFunc(a, b, equal)
	}
	return runtime.Equal(a, b)
}

// comparison makes one of <, <=, > and >= from what it says of an order, and expr's version of it.
func comparison(holds func(order int) bool, builtIn func(a, b any) bool) func(a, b any) any {
	return func(a, b any) any {
		if a == nil || b == nil {
			return false
		}
		if order, ok := compareNumbers(a, b); ok {
			return holds(order)
		}
		if describe(a) != describe(b) {
			panic(fmt.Errorf("cannot compare %s with %s", describe(a), describe(b)))
		}
		return builtIn(a, b)
	}
}

// tests replaces the binary operators that compare values.
var tests = map[string]func(a, b any) any{
	"==": func(a, b any) any { return equal(a, b) },
	"!=": func(a, b any) any { return !equal(a, b) },
	"<":  comparison(func(order int) bool { return order < 0 }, runtime.Less),
	"<=": comparison(func(order int) bool { return order <= 0 }, runtime.LessOrEqual),
	">":  comparison(func(order int) bool { return order > 0 }, runtime.More),
	">=": comparison(func(order int) bool { return order >= 0 }, runtime.MoreOrEqual),
	"in": isIn,
}

func isIn(item, collection any) any {
	if collection == nil {
		return false
	}
	if list, ok := asList(collection); ok {
		return slices.ContainsFunc(list, func(other any) bool { return equal(item, other) })
	}
	if reflect.TypeOf(collection).Kind() != reflect.Map {
		panic(fmt.Errorf("in needs a list or an object, got %s", describe(collection)))
	}
	_, found := findMember(collection, item)
	return found
}

// isInRange is isIn for from..to, given as a list of its two ends so that the range is never built.
func isInRange(item, ends any) any {
	from, to := member(ends, 0), member(ends, 1)
	_, isNumber := nearestFloat(item)
	return isNumber && isWhole(numberText(item)) && tests[">="](item, from) == true && tests["<="](item, to) == true
}

// negate keeps a long number exact, as this is how a negative literal is written.
func negate(value any) any {
	switch value := value.(type) {
	case nil:
		return nil
	case longNumber:
		return parseNumber(strings.TrimPrefix("-"+value.text, "--"))
	}
	return runtime.Negate(value)
}

// listOrNil checks what a loop is to run over. expr would run over the bytes of a string.
func listOrNil(value any) any {
	if kind := reflect.ValueOf(value).Kind(); value != nil && kind != reflect.Slice && kind != reflect.Array {
		panic(fmt.Errorf("expected a list, got %s", describe(value)))
	}
	return value
}

// stringOrNil checks the operand of a test on text, for a clearer message than expr's.
func stringOrNil(value any) any {
	if _, ok := value.(string); !ok && value != nil {
		panic(fmt.Errorf("expected a string, got %s", describe(value)))
	}
	return value
}

// completeOrNil makes a list count as missing if one of its items is.
func completeOrNil(value any) any {
	if list, ok := value.([]any); ok && slices.Contains(list, nil) {
		return nil
	}
	return value
}

// fitsInt refuses a number that the int function would turn into an unrelated one.
func fitsInt(value any) any {
	if nearest, ok := approximate(value).(float64); ok && (nearest >= 1<<63 || nearest <= -1<<63) {
		panic("the number is too large for int()")
	}
	return approximate(value)
}

// withoutExponent keeps the string function from writing 1234567.5 as 1.2345675e+06.
func withoutExponent(value any) any {
	if _, ok := value.(float64); ok {
		return numberText(value)
	}
	return value
}

// fromJSON reads JSON inside a string just as a body is read, with its numbers exact.
func fromJSON(value any) any {
	text, ok := stringOrNil(value).(string)
	if !ok {
		return nil
	}
	if !isJSON(text) {
		panic("fromJSON got a string that is not JSON")
	}
	return decodeJSON(text)
}
