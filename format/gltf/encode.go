package gltf

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"sync"
	"sync/atomic"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/parallel"
	"github.com/animkit/animkit/internal/problem"
)

// Interpolation says what a player shows between two whole frames.
type Interpolation uint8

// The interpolations.
const (
	// Default blends joints, and steps vertex frames where the game does.
	Default Interpolation = iota
	// Step holds every frame until the next.
	Step
	// Linear blends joints and vertex frames.
	Linear
)

// EncodeOptions adjusts [Encode]. The zero value gives a GLB in the scene's own units.
type EncodeOptions struct {
	// JSON asks for a .gltf file, with its buffer and images inside it.
	JSON bool
	// Scale multiplies all lengths. 0 means 1.
	Scale         float64
	Interpolation Interpolation
}

// Encode writes a scene as glTF. Each clip that moves something becomes one
// animation of its own model, which is written even if the scene does not list
// it; a clip with no model gets bare joints. On every whole frame the nodes
// have the matrices of [anim.Rig.World]. The same scene gives the same bytes.
//
// The problems say what glTF could not hold, and which numbers were replaced
// because they were not finite.
func Encode(scene *anim.Scene, opts EncodeOptions) ([]byte, []anim.Problem, error) {
	opts.Scale = cmp.Or(opts.Scale, 1)
	if !(opts.Scale > 0) || math.IsInf(opts.Scale, 0) {
		return nil, nil, fmt.Errorf("the scale must be above 0, not %v", opts.Scale)
	}
	e := newEncoder(opts)
	if err := e.collect(scene); err != nil {
		return nil, nil, err
	}
	if err := e.build(); err != nil {
		return nil, nil, err
	}
	data, err := e.file()
	if err != nil {
		return nil, nil, err
	}
	return data, e.problems, nil
}

type encoder struct {
	opts     EncodeOptions
	doc      document
	buffer   outBuffer
	surfaces outSurfaces
	names    outNames // of nodes
	models   []*outModel
	clips    []*outClip
	problems problem.List
	spent    atomic.Int64
	large    sync.Mutex // held by the work on a large clip
}

func newEncoder(opts EncodeOptions) *encoder {
	e := &encoder{opts: opts}
	e.doc.Asset = asset{Version: "2.0", Generator: "animkit"}
	if opts.Scale != 1 {
		e.doc.Asset.Extras = writeExtras(assetExtras{Scale: opts.Scale})
	}
	e.doc.Scene, e.doc.Scenes = new(0), make([]sceneRoots, 1)
	e.buffer = outBuffer{doc: &e.doc, accessors: map[outArray]int{}, shared: map[bufferView]int{}}
	e.surfaces.doc = &e.doc
	return e
}

// collect lists the models and the clips that become animations.
func (e *encoder) collect(scene *anim.Scene) error {
	known, bare := map[*anim.Model]*outModel{}, map[int]*anim.Model{}
	add := func(m *anim.Model) *outModel {
		if known[m] == nil {
			known[m] = &outModel{Model: m}
			e.models = append(e.models, known[m])
		}
		return known[m]
	}
	for _, m := range scene.Models {
		add(m)
	}
	var still []string
	for _, c := range scene.Clips {
		if c.Motion == nil && len(c.Shapes) == 0 {
			if len(c.Events) > 0 {
				still = append(still, c.Name)
			}
			continue
		}
		if err := checkExportable(c); err != nil {
			return err
		}
		m := c.Model
		if joints := c.NumJoints(); m == nil {
			if bare[joints] == nil {
				bare[joints] = bareJoints(joints)
			}
			m = bare[joints]
		}
		e.clips = append(e.clips, &outClip{Clip: c, model: add(m)})
	}
	if len(still) > 0 {
		e.problems.Warnf("left out the events of %d clips that move nothing, such as %q: in glTF, events belong to an animation", len(still), still[0])
	}
	return nil
}

// checkExportable also refuses the rates at which 32-bit key times would run together.
func checkExportable(c *anim.Clip) error {
	if err := c.Validate(); err != nil {
		return err
	}
	if c.FPS < 1/largestNumber || c.FPS > largestNumber {
		return fmt.Errorf("clip %q has a frame rate of %v, which glTF's key times cannot hold", c.Name, c.FPS)
	}
	return nil
}

// bareJoints returns a model of joints with no parents and no names.
func bareJoints(count int) *anim.Model {
	m := &anim.Model{Name: "joints"}
	for range count {
		m.Skeleton.Joints = append(m.Skeleton.Joints, anim.Joint{Parent: -1, InverseBind: anim.Identity()})
		m.Skeleton.Rest = append(m.Skeleton.Rest, anim.Neutral())
	}
	return m
}

// build fills the document. All clips are sampled before any node is made,
// since one frame of one clip can make a joint need a helper.
func (e *encoder) build() error {
	for _, m := range e.models {
		if err := e.prepareRig(m); err != nil {
			return fmt.Errorf("model %q: %w", m.Name, err)
		}
		e.surfaces.collect(m.Model, &e.problems)
	}
	images := e.surfaces.images
	err := parallel.Each(len(images)+len(e.clips), func(i int) error {
		if i < len(images) {
			return images[i].compress()
		}
		return e.inTurn(e.clips[i-len(images)], e.sampleClip)
	})
	if err != nil {
		return err
	}
	for _, c := range e.clips {
		c.model.require(c.needs)
	}
	e.nameJoints()
	for _, m := range e.models {
		e.addJoints(m)
		if err := e.addMeshes(m); err != nil {
			return fmt.Errorf("model %q: %w", m.Name, err)
		}
	}
	e.surfaces.addImages(&e.buffer)
	return e.addAnimations()
}

// inTurn lets large clips go one at a time, since their memory is counted only
// once it is taken.
func (e *encoder) inTurn(c *outClip, work func(*outClip) error) error {
	const largeClip = limit.JointFrames / 32
	if (c.Last()+1)*len(c.model.joints) > largeClip {
		e.large.Lock()
		defer e.large.Unlock()
	}
	if err := e.spend(0); err != nil {
		return err
	}
	return work(c)
}

// spend counts memory that the export is about to hold.
func (e *encoder) spend(size int) error {
	if e.spent.Add(int64(size)) > limit.FileSize {
		return fmt.Errorf("the clips together take more than the limit of %d MiB; export fewer at a time", limit.FileSize>>20)
	}
	return nil
}

func (e *encoder) file() ([]byte, error) {
	size := e.buffer.finish()
	if size > math.MaxInt32 {
		return nil, fmt.Errorf("the export would take %d MiB, which glTF players cannot load; export less at a time", size>>20)
	}
	if e.opts.JSON {
		return e.textFile(size)
	}
	text, err := e.compactJSON()
	switch {
	case err != nil:
		return nil, err
	case size == 0:
		return startGLB(0, text...), nil
	}
	return e.buffer.appendChunk(startGLB(chunkHeadSize+size, text...), size), nil
}

// textFile puts the buffer into the finished JSON, which spares several copies of it.
func (e *encoder) textFile(size int) ([]byte, error) {
	const scheme = "data:application/octet-stream;base64,"
	if size > 0 {
		e.doc.Buffers[0].URI = scheme
	}
	text, err := json.MarshalIndent(&e.doc, "", " ")
	if text = append(text, '\n'); err != nil || size == 0 {
		return text, err
	}
	at := bytes.LastIndex(text, []byte(scheme)) + len(scheme)
	file := bytes.NewBuffer(make([]byte, 0, len(text)+base64.StdEncoding.EncodedLen(size)))
	file.Write(text[:at])
	// Writing to a bytes.Buffer cannot fail.
	letters := base64.NewEncoder(base64.StdEncoding, file)
	e.buffer.write(func(data string) { _, _ = io.WriteString(letters, data) })
	_ = letters.Close()
	file.Write(text[at:])
	return file.Bytes(), nil
}

// compactJSON returns the document in pieces. The animations are half of it,
// so they are written beside the rest.
func (e *encoder) compactJSON() ([][]byte, error) {
	rest := e.doc
	rest.Animations = nil
	var texts [2][]byte
	err := parallel.Each(len(texts), func(i int) (err error) {
		texts[i], err = json.Marshal([]any{&rest, e.doc.Animations}[i])
		return err
	})
	if err != nil || len(e.doc.Animations) == 0 {
		return texts[:1], err
	}
	return [][]byte{texts[0][:len(texts[0])-1], []byte(`,"animations":`), texts[1], []byte("}")}, nil
}
