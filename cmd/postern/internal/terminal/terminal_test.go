package terminal

import (
	"encoding/json"
	"io"
	"strings"
	"testing"
)

func TestALineSpellsOutWhatATerminalWouldObey(t *testing.T) {
	for text, want := range map[string]string{
		"\x1b[2J":              `\u001b[2J`,
		"a\r\nb\tc\x7f":        `a\u000d\u000ab\u0009c\u007f`,
		"\u009b31m":            `\u009b31m`,
		"\x9b31m":              "\uFFFD31m",
		"\u202eab\u2066\u061c": `\u202eab\u2066\u061c`,
		"a\u2028b":             `a\u2028b`,
		`héron 鷺 🐦 \n`:         `héron 鷺 🐦 \n`,
	} {
		var out strings.Builder
		New(&out).Linef("%s", text)
		if out.String() != want+"\n" {
			t.Errorf("%q printed as %q, want %q", text, out.String(), want)
		}
	}
}

func TestACellCannotAddARowOrAColumn(t *testing.T) {
	var out strings.Builder
	New(&out).Table("", [][]string{{"a\nb", "c\td"}, {"", "e"}})
	if want := "a\\u000ab  c\\u0009d\n-         e\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestEveryLineOfABlockIsIndented(t *testing.T) {
	var out strings.Builder
	New(&out).Block("  ", "a\r\nb\rc\n")
	if want := "  a\n  b\\u000dc\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestEscapedJSONKeepsItsMeaning(t *testing.T) {
	const text = "\\\u009b\x1b\x7f\u202e\n"
	var out strings.Builder
	New(&out).JSON(text)
	var got string
	if err := json.Unmarshal([]byte(out.String()), &got); err != nil || got != text {
		t.Errorf("read back %q, %v", got, err)
	}
	if strings.ContainsAny(out.String(), "\u009b\x1b\x7f\u202e") {
		t.Errorf("controls got through: %q", out.String())
	}
}

func TestAFailedWriteIsRemembered(t *testing.T) {
	reader, writer := io.Pipe()
	_ = reader.Close()
	p := New(writer)
	p.Linef("lost")
	if p.Err() == nil {
		t.Error("no error")
	}
}
