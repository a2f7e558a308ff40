package anim_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
)

func met(c *anim.Clip, from, to float64) (found []string) {
	for o := range c.EventsBetween(from, to) {
		found = append(found, fmt.Sprint(o.Event.Name, " ", o.Phase, " ", o.Time))
	}
	return found
}

var events = []anim.Event{
	{Name: "start"}, {Name: "step", Start: 4, Direction: anim.Forward}, {Name: "end", Start: -1},
	{Name: "hit", Hold: true, Start: 7, End: -1},
}

func TestEventsBetween(t *testing.T) {
	for _, c := range []struct {
		loop     anim.Loop
		from, to float64
		want     string
	}{
		{anim.Once, 0, 4, "start fires 0"},
		{anim.Once, 4, 99, "step fires 4, hit begins 7, end fires 10, hit ends 10"},
		{anim.Repeat, 18, 19, "hit lasts 18"},
		{anim.Repeat, 9, 15, "end fires 10, hit ends 10, start fires 10, step fires 14"},
		{anim.Mirror, 9, 99, "end fires 10, hit ends 10, hit begins 10, hit ends 13, start fires 20"},
		{anim.MirrorRepeat, 19, 25, "start fires 20, step fires 24"},
		{anim.Repeat, 5, 5, ""},
	} {
		clip := &anim.Clip{Frames: 10, Loop: c.loop, Events: events}
		if got := strings.Join(met(clip, c.from, c.to), ", "); got != c.want {
			t.Errorf("%v from %v to %v:\n got %s\nwant %s", c.loop, c.from, c.to, got, c.want)
		}
	}
}

func TestStepsLoseAndDoubleNothing(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for loop := range anim.MirrorRepeat + 1 {
		clip := &anim.Clip{Frames: 10, Loop: loop, Events: events}
		var got []string
		at := 0.0
		for at < 100 {
			next := at + float64(r.IntN(60))/4
			got, at = append(got, met(clip, at, next)...), next
		}
		got = slices.DeleteFunc(got, func(s string) bool { return strings.Contains(s, "lasts") })
		if want := met(clip, 0, at); !slices.Equal(got, want) {
			t.Errorf("%v:\n got %v\nwant %v", loop, got, want)
		}
	}
}

func ExampleClip_EventsBetween() {
	clip := &anim.Clip{Frames: 30, Loop: anim.Repeat, Events: []anim.Event{{Name: "footstep", Start: 1}}}
	for o := range clip.EventsBetween(29, 32) {
		fmt.Println(o.Event.Name, o.Phase, "at", o.Time)
	}
	// Output: footstep fires at 31
}
