package routes

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// longNumber is a number with more digits than an int or a float64 holds. Keys keep all of them, and
// so do comparisons of whole numbers; arithmetic uses the nearest float64.
type longNumber struct {
	text    string
	nearest float64
}

// String gives the digits to expr's string function.
func (n longNumber) String() string { return n.text }

// MarshalJSON gives the digits to expr's toJSON function.
func (n longNumber) MarshalJSON() ([]byte, error) { return []byte(n.text), nil }

// parseNumber reads a JSON number as an int, else as a float64 if that loses no digit, else as a longNumber.
func parseNumber(text string) any {
	if whole, fraction, ok := strings.Cut(text, "."); ok && strings.Trim(fraction, "0") == "" {
		text = whole
	}
	if isWhole(text) {
		if n, err := strconv.Atoi(text); err == nil {
			return n
		}
	}
	nearest, err := strconv.ParseFloat(text, 64)
	if err != nil || isWhole(text) || significand(text) != significand(strconv.FormatFloat(nearest, 'e', -1, 64)) {
		return longNumber{text, nearest}
	}
	return nearest
}

func isWhole(number string) bool { return !strings.ContainsAny(number, ".eE") }

// significand returns the digits of a number without sign, point, exponent and outer zeros.
func significand(number string) string {
	if i := strings.IndexAny(number, "eE"); i >= 0 {
		number = number[:i]
	}
	return strings.Trim(strings.Replace(number, ".", "", 1), "-0")
}

// numberText writes an int, a float64 or a longNumber in full.
func numberText(number any) string {
	switch number := number.(type) {
	case int:
		return strconv.Itoa(number)
	case float64:
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
	return number.(longNumber).text
}

func nearestFloat(value any) (nearest float64, isNumber bool) {
	switch value := value.(type) {
	case int:
		return float64(value), true
	case float64:
		return value, true
	case longNumber:
		return value.nearest, true
	}
	return 0, false
}

// compareNumbers orders two values if both are numbers. NaN, which 0/0 gives, is not one.
func compareNumbers(a, b any) (order int, ok bool) {
	x, xOK := nearestFloat(a)
	y, yOK := nearestFloat(b)
	if !xOK || !yOK || math.IsNaN(x) || math.IsNaN(y) {
		return 0, false
	}
	if x != y || math.Abs(x) < 1<<53 {
		return cmp.Compare(x, y), true
	}
	// From 2^53 on, neighbouring whole numbers share a float64, and only their digits can decide.
	s, t := numberText(a), numberText(b)
	if !isWhole(s) || !isWhole(t) {
		return 0, true
	}
	if x < 0 {
		s, t = t, s
	}
	return cmp.Or(cmp.Compare(len(s), len(t)), cmp.Compare(s, t)), true
}

// approximate makes a number, or those in a list, fit for expr's arithmetic.
func approximate(value any) any {
	switch value := value.(type) {
	case longNumber:
		return value.nearest
	case []any:
		list := make([]any, len(value))
		for i, item := range value {
			list[i] = approximate(item)
		}
		return list
	}
	return value
}
