package terminal

import (
	"cmp"
	"encoding/json"
	"strings"
	"unicode/utf8"
)

// Columns is a table that is printed piece by piece. A column widens when it must, and never narrows.
type Columns struct {
	printer *Printer
	header  []string // until it is printed
	widths  []int
}

// Columns returns a table whose header is printed with its first rows.
func (p *Printer) Columns(header ...string) *Columns {
	return &Columns{p, header, make([]int, len(header))}
}

// Add prints rows, each with as many cells as the header. An empty cell shows as a dash.
func (c *Columns) Add(rows [][]string) {
	if len(rows) > 0 && c.header != nil {
		rows, c.header = append([][]string{c.header}, rows...), nil
	}
	var cells []string
	for _, row := range rows {
		for i, cell := range row {
			cell = escape(cmp.Or(cell, "-"))
			cells, c.widths[i] = append(cells, cell), max(c.widths[i], utf8.RuneCountInString(cell))
		}
	}
	var text strings.Builder
	for i, cell := range cells {
		text.WriteString(cell)
		if column := i % len(c.widths); column < len(c.widths)-1 {
			text.WriteString(strings.Repeat(" ", c.widths[column]-utf8.RuneCountInString(cell)+2))
		} else {
			text.WriteByte('\n')
		}
	}
	c.printer.print(text.String())
}

// JSONLine prints v as JSON on one line, between two pieces of text.
func (p *Printer) JSONLine(before string, v any, after string) {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	p.err = cmp.Or(p.err, encoder.Encode(v))
	p.Linef("%s%s%s", before, strings.TrimSuffix(text.String(), "\n"), after)
}
