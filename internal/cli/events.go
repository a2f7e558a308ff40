package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

type eventJSON struct {
	Clip   string      `json:"clip"`
	Name   string      `json:"name"`
	ID     uint32      `json:"id"`
	Start  number      `json:"start"`
	End    *number     `json:"end,omitempty"`
	Phase  string      `json:"phase,omitempty"`
	Time   *number     `json:"time,omitempty"`
	Params []paramJSON `json:"params"`

	event *anim.Event
}

type paramJSON struct {
	Name   string     `json:"name,omitempty"`
	Int    *int64     `json:"int,omitempty"`
	Float  *number    `json:"float,omitempty"`
	Vector *[3]number `json:"vector,omitempty"`
	Text   *string    `json:"text,omitempty"`
}

func (a *app) eventsCommand() *cobra.Command {
	var (
		selection animkit.Selection
		from, to  *float64
		loop      *anim.Loop
		asJSON    bool
	)
	cmd := &cobra.Command{
		Use:   "events FILE...",
		Short: "List the sounds, effects and hit boxes of clips",
		Long: `List the events of clips: those of a BAEV file, a BCK's sounds, or those in a
glTF file that animkit wrote. With --from and --to, list what happens from one
playing time up to, but not including, another. Times are frames, and go on
counting past the end of a loop.`,
		Example: `  animkit events Bokoblin.anim.baev.zs --clip Walk
  animkit events walk.bck --from 25 --to 35`,
		Args: paths(1, 0),
		RunE: a.action(func(_ context.Context, lib *animkit.Library, args []string) error {
			selection.Inputs = expand(args)
			clips, problems, failure := lib.Clips(selection)
			if a.warn(problems); clips == nil && failure != nil {
				return failure
			}
			var rows []eventJSON
			for _, clip := range clips {
				if loop != nil {
					clip.Loop = *loop
				}
				var err error
				if rows, err = appendEvents(rows, clip, from, to); err != nil {
					return err
				}
			}
			if asJSON {
				return errors.Join(failure, printJSON(a.out, rows))
			}
			return errors.Join(failure, a.eventTable(rows))
		}),
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&selection.Clips, "clip", nil, "a clip to take, by `name`, by hash or by index from 0")
	flags.Var(optional(&from, finite), "from", "the first playing `time` (default 0)")
	flags.Var(optional(&to, finite), "to", "the playing `time` to stop before (default: the end of one pass)")
	flags.BoolVar(&asJSON, "json", false, "print JSON")
	loopFlag(cmd, &loop)
	a.readingFlags(cmd)
	return cmd
}

func appendEvents(rows []eventJSON, clip *anim.Clip, from, to *float64) ([]eventJSON, error) {
	if from == nil && to == nil {
		first := len(rows)
		for i := range clip.Events {
			rows = append(rows, newEventJSON(clip, &clip.Events[i]))
		}
		slices.SortStableFunc(rows[first:], func(a, b eventJSON) int { return cmp.Compare(a.Start, b.Start) })
		return rows, nil
	}
	start, end := *cmp.Or(from, new(0.0)), *cmp.Or(to, new(math.Nextafter(float64(clip.Frames), math.Inf(1))))
	if to == nil && clip.Loop == anim.Repeat {
		end = float64(clip.Frames)
	}
	if to != nil && end < start {
		return nil, usagef("--to is before --from; to cross a loop's end, go on counting, as in --from 25 --to 35")
	}
	if passes := (end - start) / float64(max(clip.Frames, 1)); (clip.Loop == anim.Repeat || clip.Loop == anim.MirrorRepeat) &&
		passes*float64(len(clip.Events)) > limit.Occurrences {
		return nil, usagef("that range has more than the limit of %d events", limit.Occurrences)
	}
	for o := range clip.EventsBetween(start, end) {
		row := newEventJSON(clip, o.Event)
		row.Phase, row.Time = o.Phase.String(), new(number(o.Time))
		rows = append(rows, row)
	}
	return rows, nil
}

func newEventJSON(clip *anim.Clip, e *anim.Event) eventJSON {
	row := eventJSON{Clip: clip.Name, Name: e.Name, ID: e.ID, Start: number(e.Start), Params: []paramJSON{}, event: e}
	if e.Hold {
		row.End = new(number(e.End))
	}
	for _, p := range e.Params {
		param := paramJSON{Name: p.Name}
		switch p.Kind {
		case anim.IntParam:
			param.Int = &p.Int
		case anim.FloatParam:
			param.Float = new(number(p.Float))
		case anim.VectorParam:
			param.Vector = &[3]number{number(p.Vector[0]), number(p.Vector[1]), number(p.Vector[2])}
		default:
			param.Text = &p.Text
		}
		row.Params = append(row.Params, param)
	}
	return row
}

func (a *app) eventTable(events []eventJSON) error {
	if len(events) == 0 {
		line(a.out, "no events")
		return nil
	}
	frame := func(n number) string {
		if n == -1 {
			return "end"
		}
		return fmt.Sprint(float32(n))
	}
	rows := [][]string{{"CLIP", "FRAMES", "EVENT", "ID", "PARAMETERS"}}
	if events[0].Time != nil {
		rows[0][1] = "TIME"
	}
	for _, e := range events {
		when := frame(e.Start)
		if e.Time != nil {
			when = fmt.Sprint(float32(*e.Time), " ", e.Phase)
		} else if e.End != nil {
			when += " to " + frame(*e.End)
		}
		rows = append(rows, []string{e.Clip, when, e.Name, fmt.Sprint(e.ID), strings.Join(names(e.event.Params...), ", ")})
	}
	return table(a.out, rows)
}
