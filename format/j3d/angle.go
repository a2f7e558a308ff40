package j3d

import (
	"math"

	"github.com/animkit/animkit/anim"
)

// stepsPerDegree converts to stored angles, which have 65536 steps in a turn.
const stepsPerDegree = 65536.0 / 360

// An angle is the sum of its two bytes, so two small tables give every sine to
// full precision and stay in the processor's nearest cache.
var coarseAngles, fineAngles = angleTables()

type sineCosine struct{ sin, cos float64 }

func angleTables() (coarse, fine [256]sineCosine) {
	for i := range fine {
		fine[i].sin, fine[i].cos = math.Sincos(float64(i) * math.Pi / 32768)
	}
	for i := range coarse {
		if i < 64 {
			coarse[i].sin, coarse[i].cos = math.Sincos(float64(i) * math.Pi / 128)
		} else {
			// Turning by quarters makes right angles exact, and 0 - x keeps zeros positive.
			coarse[i] = sineCosine{coarse[i-64].cos, 0 - coarse[i-64].sin}
		}
	}
	return coarse, fine
}

func sincos(angle int16) (sin, cos float64) {
	a, b := &coarseAngles[uint16(angle)>>8], &fineAngles[uint8(angle)]
	return a.sin*b.cos + a.cos*b.sin, a.cos*b.cos - a.sin*b.sin
}

// setRotation sets m to Rz·Ry·Rx.
func setRotation(m *anim.Mat3, x, y, z int16) {
	if x|y|z == 0 {
		*m = anim.Mat3{0: 1, 4: 1, 8: 1}
		return
	}
	sx, cx := sincos(x)
	sy, cy := sincos(y)
	sz, cz := sincos(z)
	sxsy, cxsy := sx*sy, cx*sy
	m[0], m[1], m[2] = cy*cz, sxsy*cz-cx*sz, cxsy*cz+sx*sz
	m[3], m[4], m[5] = cy*sz, sxsy*sz+cx*cz, cxsy*sz-sx*cz
	m[6], m[7], m[8] = 0-sy, sx*cy, cx*cy
}
