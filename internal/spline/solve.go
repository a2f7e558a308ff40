package spline

const (
	// pinned is a weight so high that a key keeps the track's own value.
	pinned = 1e12
	// steady is the weight that draws a tangent to the slope beside it. It
	// decides only where a segment has too few frames to.
	steady = 1e-4
)

// moments holds running sums over the frames after a start, from which the
// equations of a segment of any length follow in constant time.
type moments struct {
	start int
	upTo  []moment // by length
}

// moment is the sums of weight·tᵏ and of weight·rise·tᵏ, where t and rise count
// from the start.
type moment struct {
	time [7]float64
	rise [4]float64
}

func (m *moments) restart(start int) {
	m.start, m.upTo = start, append(m.upTo[:0], moment{})
}

func (f *Fitter) moment(length int) *moment {
	m := &f.sums
	for n := len(m.upTo); n <= length; n++ {
		m.upTo = append(m.upTo, m.upTo[n-1])
		sum, t := &m.upTo[n], float64(n)
		w, rise := f.weight[m.start+n], f.values[m.start+n]-f.values[m.start]
		w1 := w * t
		w2 := w1 * t
		w3 := w2 * t
		cube := t * t * t
		sum.time[0] += w
		sum.time[1] += w1
		sum.time[2] += w2
		sum.time[3] += w3
		sum.time[4] += w1 * cube
		sum.time[5] += w2 * cube
		sum.time[6] += w3 * cube
		sum.rise[0] += w * rise
		sum.rise[1] += w1 * rise
		sum.rise[2] += w2 * rise
		sum.rise[3] += w3 * rise
	}
	return &m.upTo[length]
}

// pull is the pair of normal equations of one key, in its value v, counted from
// the track's own, and its tangent m:
//
//	vv·v + vm·m = v0
//	vm·v + mm·m = m0
type pull struct{ vv, vm, mm, v0, m0 float64 }

func (p pull) solve() (v, m float64) {
	inverse := 1 / (p.vv*p.mm - p.vm*p.vm)
	return (p.v0*p.mm - p.m0*p.vm) * inverse, (p.m0*p.vv - p.v0*p.vm) * inverse
}

// equations are those of a segment's two keys. The four other numbers tie the
// start's value or tangent (first letter) to the stop's (second letter).
type equations struct {
	start, stop    pull
	vv, vm, mv, mm float64
}

// equations sets e for the segment from the start of f.sums to frame.
func (f *Fitter) equations(e *equations, frame int) {
	from, y := f.sums.start, f.values
	sum, d := f.moment(frame-from), float64(frame-from)
	r1 := 1 / d
	r2 := r1 * r1
	r3 := r2 * r1
	// Sums of powers of u = t/d. The Hermite basis is 1-h, d(u-2u²+u³), h and
	// d(u³-u²), with h = 3u²-2u³.
	u0, u1, u2, u3 := sum.time[0], sum.time[1]*r1, sum.time[2]*r2, sum.time[3]*r3
	u4, u5, u6 := sum.time[4]*r3*r1, sum.time[5]*r3*r2, sum.time[6]*r3*r3
	y0, y1, y2, y3 := sum.rise[0], sum.rise[1]*r1, sum.rise[2]*r2, sum.rise[3]*r3
	h, out, in := 3*u2-2*u3, d*(u1-2*u2+u3), d*(u3-u2)
	hh, hOut, hIn := 9*u4-12*u5+4*u6, d*(3*u3-8*u4+7*u5-2*u6), d*(5*u5-3*u4-2*u6)
	rise := y[frame] - y[from]
	toStop := 3*y2 - 2*y3 - rise*hh
	e.start = pull{
		vv: u0 - 2*h + hh, vm: out - hOut, mm: d*d*(u2-4*u3+6*u4-4*u5+u6) + steady*f.weight[from],
		v0: y0 - rise*h - toStop, m0: d*(y1-2*y2+y3) - rise*hOut + steady*f.weight[from]*(y[from+1]-y[from]),
	}
	e.stop = pull{
		vv: hh, vm: hIn, mm: d*d*(u4-2*u5+u6) + steady*f.weight[frame],
		v0: toStop, m0: d*(y3-y2) - rise*hIn + steady*f.weight[frame]*(y[frame]-y[frame-1]),
	}
	e.vv, e.vm, e.mv, e.mm = h-hh, in-hIn, hOut, d*d*(3*u4-u3-3*u5+u6)
}

// solveCorners fits the two inner tangents of the segment that ends at frame.
func (f *Fitter) solveCorners(frame int) (start, stop Key) {
	var e equations
	f.equations(&e, frame)
	from := f.sums.start
	start = Key{Frame: from, Value: f.round(f.values[from])}
	stop = Key{Frame: frame, Value: f.round(f.values[frame])}
	a, b := start.Value-f.values[from], stop.Value-f.values[frame]
	toOut, toIn := e.start.m0-e.start.vm*a-e.mv*b, e.stop.m0-e.vm*a-e.stop.vm*b
	out, _ := pull{e.start.mm, e.mm, e.stop.mm, toOut, toIn}.solve()
	start.Out = f.round(out)
	stop.In = f.round((toIn - e.mm*start.Out) / e.stop.mm)
	return start, stop
}

// solveSmooth fits both keys of the segment that ends at frame, given what the
// segment before asks of the first. Each number is rounded before the next is
// solved for, so that the later ones make up for it.
func (f *Fitter) solveSmooth(before pull, frame int) step {
	var e equations
	f.equations(&e, frame)
	if frame == len(f.values)-1 {
		e.stop.vv += pinned
	}
	a, b := &e.start, &e.stop
	vv, vm := pull{b.vv, b.vm, b.mm, e.vv, e.vm}.solve()
	mv, mm := pull{b.vv, b.vm, b.mm, e.mv, e.mm}.solve()
	alone := pull{
		vv: before.vv + a.vv - vv*e.vv - vm*e.vm,
		vm: before.vm + a.vm - vv*e.mv - vm*e.mm,
		mm: before.mm + a.mm - mv*e.mv - mm*e.mm,
		v0: before.v0 + a.v0 - vv*b.v0 - vm*b.m0,
		m0: before.m0 + a.m0 - mv*b.v0 - mm*b.m0,
	}
	settled := f.key(alone, f.sums.start)
	v, m := settled.Value-f.values[settled.Frame], settled.Out
	b.v0 -= e.vv*v + e.mv*m
	b.m0 -= e.vm*v + e.mm*m
	return step{settled, f.key(*b, frame), *b}
}

func (f *Fitter) key(p pull, frame int) Key {
	_, m := p.solve()
	m = f.round(m)
	value := f.values[frame]
	if p.vv < pinned/2 {
		value += (p.v0 - p.vm*m) / p.vv
	}
	return Key{frame, f.round(value), m, m}
}
