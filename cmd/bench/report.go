package main

import (
	"fmt"
	"io"
	"text/tabwriter"
)

// A report is the table of results. A goal that is missed is marked, and is no error: figures depend
// on the machine.
type report []row

type row struct{ work, figure, goal, detail string }

// A goal is what a figure must reach. The zero goal is none.
type goal struct {
	atLeast bool
	bound   float64
}

func atLeast(bound float64) goal { return goal{true, bound} }
func atMost(bound float64) goal  { return goal{false, bound} }

func (g goal) judge(value float64) string {
	relation, met := "at most", value <= g.bound
	if g.atLeast {
		relation, met = "at least", value >= g.bound
	}
	switch {
	case g == goal{}:
		return ""
	case met:
		return fmt.Sprintf("%s %g", relation, g.bound)
	}
	return fmt.Sprintf("%s %g MISSED", relation, g.bound)
}

func (r *report) add(work string, value float64, g goal, detail string, args ...any) {
	*r = append(*r, row{work, fmt.Sprintf("%.2f", value), g.judge(value), fmt.Sprintf(detail, args...)})
}

func (r report) print(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, row := range append(report{{"WORK", "FIGURE", "GOAL", "MEASURED"}}, r...) {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", row.work, row.figure, row.goal, row.detail)
	}
	return table.Flush()
}
