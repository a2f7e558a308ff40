package diff

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/example"
)

func TestOnlyTheChangeIsTold(t *testing.T) {
	model := example.Model()
	a, b := example.Clips(model)[0], example.Clips(model)[0]
	for frame, pose := range b.Motion.(anim.Poses)[10:13] {
		pose[3].Translation[0] += float64(frame + 1)
	}
	b.Events[1].Start = 23
	want := []string{
		"vertices: up to 3 apart (1.5% of the model's size) in frames 10 to 12, most in 12",
		"joint 3 (antenna): translation up to 3 apart in frames 10 to 12, most in 12",
		"event removed: sound (id 2) at 22",
		"event added: sound (id 2) at 23",
	}
	if got, err := Clips(a, b, Options{Tolerance: 0.002}); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
	if got, err := Clips(a, b, Options{Tolerance: 0.02}); err != nil || !slices.Equal(got, want[2:]) {
		t.Errorf("within the tolerance: got %q, %v", got, err)
	}
}

func TestFarthestEqualsAFullSearch(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	cloud := func() []anim.Vec3 {
		points := make([]anim.Vec3, 1+r.IntN(40))
		for i := range points {
			points[i] = anim.Vec3{r.Float64(), r.Float64(), r.Float64()}
		}
		return points
	}
	for range 200 {
		a, b, want := cloud(), cloud(), 0.0
		for _, p := range a {
			nearest := 9.0
			for _, q := range b {
				nearest = min(nearest, q.Sub(p).Len())
			}
			want = max(want, nearest)
		}
		if got := farthest(a, b); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
