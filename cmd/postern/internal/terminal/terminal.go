// Package terminal prints text that strangers wrote. Senders and targets choose the bytes of
// subjects, bodies and answers, and a terminal would obey some of those bytes.
package terminal

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"unicode"
)

// A Printer writes to a stream, and lets no control character through but its own line ends.
type Printer struct {
	w   io.Writer
	err error
}

// New returns a Printer that writes to w.
func New(w io.Writer) *Printer { return &Printer{w: w} }

// Err returns the first failure to print, so that callers need not check every line.
func (p *Printer) Err() error { return p.err }

// Linef prints one line. A line break in an argument is escaped, so it cannot fake another line.
func (p *Printer) Linef(format string, args ...any) {
	p.print(escape(fmt.Sprintf(format, args...)) + "\n")
}

// Blank prints an empty line.
func (p *Printer) Blank() { p.print("\n") }

// Block prints text of several lines, each after the indent.
func (p *Printer) Block(indent, text string) {
	for line := range strings.Lines(text) {
		p.Linef("%s%s", indent, strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r"))
	}
}

// Table prints rows in aligned columns, each after the indent. An empty cell shows as a dash.
func (p *Printer) Table(indent string, rows [][]string) {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = escape(cmp.Or(cell, "-"))
		}
		fmt.Fprintln(columns, indent+strings.Join(cells, "\t"))
	}
	_ = columns.Flush() // a strings.Builder takes every write
	p.print(text.String())
}

// JSON prints v as indented JSON.
func (p *Printer) JSON(v any) {
	encoder := json.NewEncoder(p)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	p.err = cmp.Or(p.err, encoder.Encode(v))
}

// Write is for encoders and log handlers, which write whole lines and quote the line breaks in
// their values, but let other controls through. JSON keeps its meaning.
func (p *Printer) Write(text []byte) (int, error) {
	lines := strings.Split(string(text), "\n")
	for i, line := range lines {
		lines[i] = escape(line)
	}
	if _, err := io.WriteString(p.w, strings.Join(lines, "\n")); err != nil {
		return 0, err
	}
	return len(text), nil
}

func (p *Printer) print(text string) {
	if p.err == nil {
		_, p.err = io.WriteString(p.w, text)
	}
}

// escape spells out the characters that command a terminal, break a line or reorder one. It uses
// JSON's notation, in which all of them fit. Bytes that are not UTF-8 become U+FFFD.
func escape(text string) string {
	var safe strings.Builder
	safe.Grow(len(text))
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			fmt.Fprintf(&safe, `\u%04x`, r)
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}
