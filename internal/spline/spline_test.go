package spline

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func track(frames int, slack float64, value func(f float64) float64) Track {
	t := Track{Slack: slices.Repeat([]float64{slack}, frames)}
	for f := range frames {
		t.Values = append(t.Values, value(float64(f)))
	}
	return t
}

// play evaluates keys by the Hermite basis, which the package does not use.
func play(keys []Key, frame float64) float64 {
	if frame <= float64(keys[0].Frame) {
		return keys[0].Value
	}
	for i, b := range keys[1:] {
		if a := keys[i]; frame < float64(b.Frame) {
			d := float64(b.Frame - a.Frame)
			u := (frame - float64(a.Frame)) / d
			return (2*u*u*u-3*u*u+1)*a.Value + (u*u*u-2*u*u+u)*d*a.Out + (3*u*u-2*u*u*u)*b.Value + (u*u*u-u*u)*d*b.In
		}
	}
	return keys[len(keys)-1].Value
}

func smooth(keys []Key) bool {
	return !slices.ContainsFunc(keys, func(k Key) bool { return k.In != k.Out })
}

func TestCurvesKeepToTheSlack(t *testing.T) {
	var f Fitter
	for seed := range 600 {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		value, speed, roughness := 0.0, 0.0, math.Pow(10, 3*r.Float64()-1)
		tr := track(2+r.IntN(100), 0, func(float64) float64 {
			speed = 0.9*speed + roughness*r.NormFloat64()
			value += speed
			return 30000 * math.Sin(value/30000)
		})
		for i := range tr.Slack {
			tr.Slack[i] = 1 + 30*r.Float64()
		}
		tr.Integer, tr.KeepEnds = seed%2 == 0, seed%3 == 0
		keys, last := f.Fit(tr), len(tr.Values)-1
		for frame, want := range tr.Values {
			got := play(keys, float64(frame))
			// Truncation may go either way where the value is all but whole.
			if off := math.Abs(got - want); off > tr.Slack[frame]+1e-3 && (!tr.Integer || math.Abs(math.Trunc(got)-want) > tr.Slack[frame]) {
				t.Fatalf("seed %d: frame %d is %v, not %v", seed, frame, got, want)
			}
		}
		first, final := keys[0], keys[len(keys)-1]
		if first.Value != f.round(tr.Values[0]) || final.Value != f.round(tr.Values[last]) || tr.KeepEnds && (first.Frame != 0 || final.Frame != last) {
			t.Fatalf("seed %d: the ends are %+v and %+v", seed, first, final)
		}
		for i, k := range keys {
			if i > 0 && k.Frame <= keys[i-1].Frame || k.Value != f.round(k.Value) || k.In != f.round(k.In) || k.Out != f.round(k.Out) {
				t.Fatalf("seed %d: key %d is %+v", seed, i, k)
			}
		}
	}
}

func TestFewKeys(t *testing.T) {
	source := []Key{{0, 0, 5, 5}, {9, 100, -4, -4}, {23, -50, 0, 0}, {30, 20, 9, 9}, {50, 0, 0, 0}}
	cases := []struct {
		name   string
		track  Track
		most   int
		smooth bool
	}{
		{"line", track(3000, 0.01, func(f float64) float64 { return 3 * f }), 2, true},
		{"spline", track(51, 0.3, func(f float64) float64 { return play(source, f) }), len(source), true},
		{"one sine wave", track(101, 0.005, func(f float64) float64 { return math.Sin(f * math.Pi / 50) }), 5, true},
		{"bounce", track(41, 0.01, func(f float64) float64 { return math.Abs(f*f - 400) }), 3, false},
		{"ramp between holds", track(60, 0.01, func(f float64) float64 { return min(max(f, 20), 30) }), 2, true},
	}
	for _, c := range cases {
		if keys := new(Fitter).Fit(c.track); len(keys) > c.most || smooth(keys) != c.smooth {
			t.Errorf("%s: %v", c.name, keys)
		}
	}
}

// A hold of only two frames could as well be the top of a smooth peak.
func TestJumpsDoNotOvershoot(t *testing.T) {
	for period := 3.0; period < 9; period++ {
		keys := new(Fitter).Fit(track(40, 0.01, func(f float64) float64 { return math.Mod(math.Floor((f+1)/period), 3) }))
		for frame := 0.0; frame < 39; frame += 0.125 {
			low, high := play(keys, math.Floor(frame)), play(keys, math.Floor(frame)+1)
			if v := play(keys, frame); v < min(low, high)-0.05 || v > max(low, high)+0.05 {
				t.Fatalf("period %v: frame %v is %v, between %v and %v", period, frame, v, low, high)
			}
		}
	}
}

func TestSwayKeepsToTheStraightLine(t *testing.T) {
	tr := track(20, 0.01, func(f float64) float64 { return f * f })
	tr.Sway = slices.Repeat([]float64{math.Inf(1)}, 20)
	tr.Sway[10] = 0
	if got := play(new(Fitter).Fit(tr), 10.5); math.Abs(got-110.5) > 0.02 {
		t.Errorf("frame 10.5 is %v", got)
	}
}

func TestZeroHasNoSign(t *testing.T) {
	if math.Signbit(new(Fitter).round(-1e-60)) {
		t.Error("got -0")
	}
}
