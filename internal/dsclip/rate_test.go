package dsclip

import (
	"slices"
	"testing"
)

func TestRateKeys(t *testing.T) {
	for _, c := range []struct {
		rate Rate
		want []float64
	}{
		{NewRate(3, 1), []float64{0, 1, 2}},
		{NewRate(5, 2), []float64{0, 2, 4}},
		{NewRate(6, 2), []float64{0, 2, 4, 5}},
		{NewRate(12, 4), []float64{0, 4, 8, 9, 10, 11}},
		{NewRate(3, 4), []float64{0, 1, 2}},
		{NewRate(1, 4), []float64{0}},
		{NewRate(0, 2), nil},
		{Rate{Frames: 8, Step: 4, Last: 8}, []float64{0, 4, 8}},
		{Rate{Frames: 8, Step: 4, Last: 6}, []float64{0, 4, 7}},
	} {
		if got := c.rate.Keys(c.rate.Count()); !slices.Equal(got, c.want) {
			t.Errorf("%+v: %v, want %v", c.rate, got, c.want)
		}
	}
}
