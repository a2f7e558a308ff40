package fit_test

import (
	"math"
	"testing"

	"github.com/animkit/animkit/anim/fit"
)

func TestValidate(t *testing.T) {
	for _, bad := range []float64{-1, math.NaN(), math.Inf(1)} {
		if (fit.Options{Tolerance: bad}).Validate() == nil || (fit.Options{FPS: bad}).Validate() == nil {
			t.Errorf("%v is accepted", bad)
		}
	}
	for _, good := range []fit.Options{{}, {Tolerance: 1e-9, FPS: 23.976}} {
		if err := good.Validate(); err != nil {
			t.Error(err)
		}
	}
}
