package baev_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/internal/build/baevbuild"
)

func fromClips(t testing.TB, base *baev.Archive, clips ...*anim.Clip) (*baev.Archive, []anim.Problem) {
	t.Helper()
	a, problems, err := baev.NewArchive(clips, base)
	if err != nil {
		t.Fatal(err)
	}
	return a, problems
}

func between(clip *anim.Clip, from, to float64) (got []string) {
	for o := range clip.EventsBetween(from, to) {
		if o.Phase != anim.Lasts {
			got = append(got, fmt.Sprint(o.Time, " ", o.Event.Name, " ", o.Phase))
		}
	}
	return got
}

func TestEventsAcrossALoopsEnd(t *testing.T) {
	wave := decode(t, encode(t, baevbuild.Example())).Clip("wave")
	wave.Loop = anim.Repeat
	want := []string{"36 AnmSeqCancel begins", "45 AnmSeqCancel ends", "57 Voice fires"}
	if got := between(wave, 31, 60); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	for _, step := range []float64{0.25, 1, 4.5, 45} {
		var stepped []string
		for from := 0.0; from < 135; from += step {
			stepped = append(stepped, between(wave, from, from+step)...)
		}
		if whole := between(wave, 0, 135); !slices.Equal(stepped, whole) || len(whole) != 11 {
			t.Errorf("steps of %v give %q, not %q", step, stepped, whole)
		}
	}
}

// spelt gives each key its own sets, in the order of the keys, and drops what has no entry.
func spelt(t testing.TB, a *baev.Archive) *baev.Archive {
	out := &baev.Archive{}
	for _, key := range decode(t, encode(t, fresh(a))).Keys {
		own := baev.Key{Hash: key.Hash}
		for _, index := range key.Sets {
			set := a.Sets[index]
			set.Events = slices.DeleteFunc(slices.Clone(set.Events), func(e baev.Event) bool { return len(e.Triggers)+len(e.Holds) == 0 })
			if len(set.Events) > 0 {
				own.Sets, out.Sets = append(own.Sets, len(out.Sets)), append(out.Sets, set)
			}
		}
		if len(own.Sets) > 0 {
			out.Keys = append(out.Keys, own)
		}
	}
	return out
}

func TestClipsCarryEverything(t *testing.T) {
	for seed := range 300 {
		a := newGenerator(seed).archive()
		alone, _ := fromClips(t, nil, a.Clips()...)
		sameBytes(t, fmt.Sprint("seed ", seed), encode(t, spelt(t, alone)), encode(t, spelt(t, a)))
		based, _ := fromClips(t, a, a.Clips()...)
		sameBytes(t, fmt.Sprint("with a base, seed ", seed), encode(t, based), encode(t, a))
	}
}

func TestOrdinaryClipsHaveOnlyTheirOwnParameters(t *testing.T) {
	jump := baevbuild.Example().Clip("jump")
	if got, want := fmt.Sprint(jump.Frames, jump.FPS, jump.Events[4].Params, jump.Events[5].Params), "40 30 [1.0] [0 1]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNewArchiveFromOtherEvents(t *testing.T) {
	a, problems := fromClips(t, nil, &anim.Clip{Name: "still"}, &anim.Clip{Name: "0x1234abcd", FPS: 60, Frames: 40, Events: []anim.Event{
		{Name: "sound", Start: 8, ID: 77, Direction: anim.Forward, Params: []anim.Param{{Name: "volume", Int: 127}}},
		{Name: "Guard", Hold: true, Start: 2, End: -1},
		{Name: "sound", Start: 20, ID: 77},
	}})
	wantProblems(t, problems, "no direction", "names are dropped", "keep their own IDs")
	wantProblems(t, a.Check())
	sound, guard := a.Sets[0].Events[0], a.Sets[0].Events[1]
	if len(a.Keys) != 1 || a.Keys[0].Hash != 0x1234abcd || a.Sets[0].Frames != 20 || a.Sets[0].Source == 0 ||
		sound.ID != 77 || sound.Triggers[1].Start != 10 || guard.ID != 5 || guard.Holds[0].Start != 1 || guard.Holds[0].End != -1 {
		t.Errorf("got %+v", a)
	}
}

func TestEventsWithOneNameKeepTheirOwnIDs(t *testing.T) {
	a, _ := fromClips(t, nil, &anim.Clip{Name: "walk", Events: []anim.Event{{Name: "sound", ID: 1}, {Name: "sound", ID: 2}}})
	if events := a.Clip("walk").Events; len(events) != 2 || events[0].ID != 1 || events[1].ID != 2 {
		t.Errorf("got %+v", events)
	}
}

func TestNewArchiveWithBase(t *testing.T) {
	base := baevbuild.Example()
	base.Version, base.Sets[0].Events[0].ID = baev.Version2, 3
	before := encode(t, base)
	step := []anim.Event{{Name: "FloorContact", Hold: true, End: 5}}
	a, _ := fromClips(t, base,
		&anim.Clip{Name: "run", Frames: 12, Events: step}, &anim.Clip{Name: "walk", Frames: 29, Events: step}, &anim.Clip{Name: "wave"})
	var got []string
	for _, name := range []string{"walk", "wave", "jump", "run"} {
		clip := a.Clip(name)
		got = append(got, fmt.Sprint(a.Find(name).Sets, clip.Frames, len(clip.Events)))
	}
	if want := []string{"[0] 30 1", "[] 0 0", "[1 2] 40 6", "[3] 12 1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if a.Version != baev.Version2 || a.Sets[0].Source != base.Sets[0].Source || a.Sets[0].Events[0].ID != 3 || a.Sets[3].Events[0].ID != 3 {
		t.Errorf("got %+v", a)
	}
	a.Sets[1].Events[0].Holds[0].Params[0].Text = "changed"
	sameBytes(t, "the base", encode(t, base), before)
}

func TestNewArchiveRefuses(t *testing.T) {
	jump := []anim.Event{{Name: "Jump"}}
	for want, clips := range map[string][]*anim.Clip{
		"have the same hash":                   {{Name: "costarring", Events: jump}, {Name: "liquid", Events: jump}},
		"needs a name":                         {{Events: jump}},
		`clip "a": the ID of the event "Mine"`: {{Name: "a", Events: []anim.Event{{Name: "Mine"}}}},
		"does not fit in 32 bits":              {{Name: "a", Events: []anim.Event{{Name: "Jump", Params: []anim.Param{{Int: 1 << 32}}}}}},
	} {
		_, _, err := baev.NewArchive(clips, nil)
		wantError(t, err, want)
	}
}
