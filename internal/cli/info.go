package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/animkit/animkit"
)

type fileJSON struct {
	Path        string         `json:"path"`
	Format      animkit.Format `json:"format"`
	Content     animkit.Format `json:"content,omitempty"`
	Compression []string       `json:"compression,omitempty"`
	Clips       []clipJSON     `json:"clips"`
	Models      []string       `json:"models"`
	Doubtful    bool           `json:"doubtful,omitempty"`
	Skeletons   []int          `json:"skeletons,omitempty"`
	Images      []string       `json:"images,omitempty"`
}

type clipJSON struct {
	Name   string `json:"name"`
	Frames int    `json:"frames"`
	FPS    number `json:"fps"`
	Joints int    `json:"joints"`
	Loop   string `json:"loop"`
	Events int    `json:"events"`
}

func (a *app) infoCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "info PATH...",
		Short: "List the clips and models in files, and which belong together",
		Example: `  animkit info walk.bck
  animkit info game.nds --json`,
		Args: paths(1, 0),
		RunE: a.action(func(ctx context.Context, lib *animkit.Library, args []string) error {
			catalog, err := lib.Scan(ctx, expand(args)...)
			if err != nil {
				return err
			}
			var (
				entries  []*animkit.Entry
				failures []error
			)
			for _, e := range catalog.Entries {
				if failures = append(failures, e.Err); e.Err == nil {
					entries = append(entries, e)
				}
			}
			if asJSON {
				return errors.Join(append(failures, a.infoJSON(entries))...)
			}
			err = a.infoTable(entries)
			if catalog.PassedOver > 0 {
				line(a.out, "%s of other kinds passed over", count(catalog.PassedOver, "file"))
			}
			return errors.Join(append(failures, err)...)
		}),
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	a.readingFlags(cmd)
	return cmd
}

func (a *app) infoJSON(entries []*animkit.Entry) error {
	files := make([]fileJSON, len(entries))
	for i, e := range entries {
		f := fileJSON{
			Path: e.Path, Format: e.Format, Compression: names(e.Compression...), Clips: []clipJSON{},
			Models: append([]string{}, e.Models...), Doubtful: e.Doubtful, Skeletons: e.Skeletons, Images: e.Images,
		}
		if e.Content != e.Format {
			f.Content = e.Content
		}
		for _, c := range e.Clips {
			f.Clips = append(f.Clips, clipJSON{c.Name, c.Frames, number(c.FPS), c.Joints, c.Loop.String(), c.Events})
		}
		files[i] = f
	}
	return printJSON(a.out, files)
}

func (a *app) infoTable(entries []*animkit.Entry) error {
	if len(entries) == 0 {
		return nil
	}
	rows := [][]string{{"FILE", "FORMAT", "CLIP", "FRAMES", "FPS", "JOINTS", "LOOP", "EVENTS", "MODELS"}}
	for _, e := range entries {
		format := string(e.Format)
		if e.Content != e.Format {
			format += " of " + string(e.Content)
		} else if len(e.Compression) > 0 {
			format += " in " + strings.Join(names(e.Compression...), ", ")
		}
		first := len(rows)
		for _, c := range e.Clips {
			rows = append(rows, []string{
				"", "", c.Name, fmt.Sprint(c.Frames), fmt.Sprintf("%.5g", c.FPS), fmt.Sprint(c.Joints), c.Loop.String(), fmt.Sprint(c.Events), "",
			})
		}
		for _, joints := range e.Skeletons {
			rows = append(rows, []string{"", "", "(model)", "", "", fmt.Sprint(joints), "", "", ""})
		}
		for _, name := range e.Images {
			rows = append(rows, []string{"", "", "(texture " + name + ")", "", "", "", "", "", ""})
		}
		if len(rows) == first {
			rows = append(rows, make([]string, len(rows[0])))
		}
		rows[first][0], rows[first][1], rows[first][8] = e.Path, format, candidates(e)
	}
	return table(a.out, rows)
}

func candidates(e *animkit.Entry) string {
	const shown = 3
	text := strings.Join(e.Models[:min(len(e.Models), shown)], ", ")
	if len(e.Models) > shown {
		text += ", ..."
	}
	if e.Doubtful {
		text += " (a guess)"
	}
	return text
}
