package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/j3d"
	"github.com/animkit/animkit/format/redguard"
)

// parsed is a flag that a function reads.
type parsed func(string) error

func (p parsed) Set(text string) error { return p(text) }
func (parsed) String() string          { return "" }
func (parsed) Type() string            { return "string" }

// choice adds a flag with fixed values, which the shell completes and the help lists.
func choice(cmd *cobra.Command, name, usage string, values []string, parse func(string) error) {
	cmd.Flags().Var(parsed(parse), name, usage+": "+strings.Join(values, ", "))
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

func names[T any](values ...T) []string {
	all := make([]string, len(values))
	for i, v := range values {
		all[i] = fmt.Sprint(v)
	}
	return all
}

// into stores what parse reads.
func into[T any](target *T, parse func(string) (T, error)) parsed {
	return func(text string) (err error) {
		*target, err = parse(text)
		return err
	}
}

// optional stores what parse reads, for a field that is nil when the flag is absent.
func optional[T any](target **T, parse func(string) (T, error)) parsed {
	return func(text string) error {
		*target = new(T)
		return into(*target, parse)(text)
	}
}

func finite(text string) (float64, error) {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, errors.New("expected a number, such as 1.5")
	}
	return v, nil
}

func positive(text string) (float64, error) {
	v, err := finite(text)
	if err == nil && v <= 0 {
		err = errors.New("expected a number above 0")
	}
	return v, err
}

// share reads 0.002 or 0.2%.
func share(text string) (float64, error) {
	digits, percent := strings.CutSuffix(text, "%")
	v, err := positive(digits)
	if percent {
		v /= 100
	}
	if err != nil || v >= 1 {
		return 0, errors.New("expected a share of the model's size, such as 0.002 or 0.2%")
	}
	return v, nil
}

// span reads FIRST:LAST, of which either may be left out.
func span(text string) (animkit.Span, error) {
	first, last, ok := strings.Cut(text, ":")
	s := animkit.Span{Last: -1}
	for field, digits := range map[*int]string{&s.First: first, &s.Last: last} {
		if n, err := strconv.Atoi(digits); err == nil && n >= 0 {
			*field = n
		} else if digits != "" {
			ok = false
		}
	}
	if !ok || s.Last >= 0 && s.Last < s.First {
		return s, errors.New("expected whole frames as FIRST:LAST, such as 10:25")
	}
	return s, nil
}

func frameRange(text string) (r redguard.Range, err error) {
	name, frames, _ := strings.Cut(text, "=")
	parts := strings.SplitN(frames, ":", 3)
	if len(parts) == 3 {
		if r.Loop, err = anim.ParseLoop(parts[2]); err != nil {
			return r, err
		}
	}
	s, err := span(strings.Join(parts[:min(len(parts), 2)], ":"))
	if err != nil || name == "" || s.Last < 0 {
		return r, errors.New("expected NAME=FIRST:LAST, such as walk=1:12 or walk=1:12:repeat")
	}
	r.Name, r.First, r.Last = name, s.First, s.Last
	return r, nil
}

// readingFlags adds the flags that say what files do not say themselves.
func (a *app) readingFlags(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &a.opts
	choice(cmd, "game", "the J3D `game`, for its frame rate, scale rule and loops", names(j3d.Games()...), into(&o.Game, j3d.ParseGame))
	flags.Var(into(&o.FPS, positive), "fps", "frame `rate` of the game's clips (default: the format's usual one)")
	flags.StringArrayVar(&o.Names, "names", nil, "BAEV: `path` of a BFRES, an ASB, a word list or a folder that names the animations")
	flags.StringArrayVar(&o.Levels, "level", nil, "Redguard: RGM `file` that names the actor's clips")
	flags.Var(parsed(func(text string) error {
		r, err := frameRange(text)
		o.Ranges = append(o.Ranges, r)
		return err
	}), "range", "Redguard: a named clip, as `NAME=FIRST:LAST[:LOOP]`")
}

func (a *app) textureFlags(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&a.opts.Textures, "textures", nil, "`path` of NSBTX, TEXBSI or COL files, or of a folder with them")
	cmd.Flags().StringVar(&a.opts.Palette, "palette", "", "Redguard: COL `file` with the textures' colours")
}

func selectionFlags(cmd *cobra.Command, s *animkit.Selection) {
	cmd.Flags().StringVar(&s.Model, "model", "", "`file` with the model that the clips play on")
	cmd.Flags().StringArrayVar(&s.Clips, "clip", nil, "a clip to take, by `name` or by index from 0")
	cmd.Flags().StringVar(&s.JointMap, "map", "", "`file` with lines of \"glTF joint = game joint\"")
}

func loopFlag(cmd *cobra.Command, loop **anim.Loop) {
	modes := names(anim.Once, anim.OnceReset, anim.Repeat, anim.Mirror, anim.MirrorRepeat)
	choice(cmd, "loop", "loop `mode`", modes, optional(loop, anim.ParseLoop))
}
