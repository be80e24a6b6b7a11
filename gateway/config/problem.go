package config

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Problem is one thing that is wrong at one place of a configuration file.
type Problem struct {
	File         string
	Line, Column int // from 1; the column counts characters
	Message      string
}

// String returns the problem as file:line:column: message, which editors can jump to.
func (p Problem) String() string {
	return fmt.Sprintf("%s:%d:%d: %s", p.File, p.Line, p.Column, p.Message)
}

// Problems is everything that is wrong with a file, in file order.
type Problems []Problem

// Error returns one problem per line.
func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		lines[i] = p.String()
	}
	return strings.Join(lines, "\n")
}

func inFileOrder(ps []Problem) []Problem {
	slices.SortStableFunc(ps, func(a, b Problem) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	return ps
}

var namelike = regexp.MustCompile(`^[\pL\pN ._-]*$`) // a count here would copy the tables for each character

// quotable reports whether text that should be a name may be repeated in a message. A slip of
// punctuation can put a secret or a URL where a name belongs, and those look different.
func quotable(text string) bool {
	return utf8.RuneCountInString(text) < 32 && namelike.MatchString(text) && !strings.Contains(text, "whsec_")
}

// closest returns the choice that word is most likely a misspelling of.
func closest(word string, choices []string) (string, bool) {
	if len(word) > maxNameLength {
		return "", false
	}
	best, bestDistance := "", 3
	for _, choice := range choices {
		distance := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(choice))
		if distance < bestDistance && distance < len(choice) {
			best, bestDistance = choice, distance
		}
	}
	return best, best != ""
}

// suggest returns the remedy for a word that is none of the choices.
func suggest(word string, choices []string) string {
	if choice, ok := closest(word, choices); ok {
		return "did you mean " + strconv.Quote(choice) + "?"
	}
	return "use one of: " + strings.Join(choices, ", ")
}
