package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/animkit/animkit/anim"
)

// visible makes text from a file harmless to a terminal, and keeps it on one line.
func visible(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return out.String()
}

func line(w io.Writer, format string, args ...any) {
	fmt.Fprintln(w, visible(fmt.Sprintf(format, args...)))
}

// split returns the errors that err joins.
func split(err error) []error {
	joined, ok := err.(interface{ Unwrap() []error }) //nolint:errorlint // only the outermost is meant
	if !ok {
		return []error{err}
	}
	var all []error
	for _, part := range joined.Unwrap() {
		all = append(all, split(part)...)
	}
	return all
}

// report prints one line for each error.
func (a *app) report(err error) {
	for _, err := range split(err) {
		switch {
		case err == nil || errors.Is(err, errReported):
		case errors.Is(err, context.Canceled):
			line(a.err, "animkit: interrupted")
		case !a.ran:
			line(a.err, "animkit: %s", strings.Join(strings.Fields(err.Error()), " "))
		default:
			line(a.err, "animkit: %v", err)
		}
	}
}

// warn prints each problem once. One that many files share is told of the first few.
func (a *app) warn(problems []anim.Problem) {
	const shown = 3
	var reasons []string
	files, seen := map[string][]string{}, map[string]bool{}
	for _, p := range problems {
		path, reason, _ := strings.Cut(p.Message, ": ")
		if files[reason] == nil {
			reasons = append(reasons, reason)
		}
		if !seen[p.Message] {
			files[reason], seen[p.Message] = append(files[reason], path), true
		}
	}
	for _, reason := range reasons {
		paths := files[reason]
		if len(paths) > shown+1 {
			paths = append(paths[:shown-1], paths[shown-1]+" and "+count(len(paths)-shown, "more file"))
		}
		for _, path := range paths {
			line(a.err, "warning: %s: %s", path, reason)
		}
	}
}

// table prints rows in aligned columns.
func table(w io.Writer, rows [][]string) error {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for i, cell := range row {
			row[i] = visible(cell)
		}
		fmt.Fprintln(columns, strings.Join(row, "\t"))
	}
	columns.Flush()
	var trimmed strings.Builder
	for row := range strings.Lines(text.String()) {
		trimmed.WriteString(strings.TrimRight(row, " \n") + "\n")
	}
	_, err := io.WriteString(w, trimmed.String())
	return err
}

// printJSON prints a list with one item a line.
func printJSON[T any](w io.Writer, items []T) error {
	text := []byte("[")
	for i, item := range items {
		data, err := json.Marshal(item)
		if err != nil {
			return err
		}
		if i > 0 {
			text = append(text, ',')
		}
		text = append(append(text, "\n  "...), data...)
	}
	if len(items) > 0 {
		text = append(text, '\n')
	}
	_, err := w.Write(append(text, "]\n"...))
	return err
}

// number is a float that JSON can always hold: one that is not finite becomes null.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if f := float64(n); math.IsNaN(f) || math.IsInf(f, 0) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(n)+0, 'g', 9, 64), nil
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
