package viewer

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/gltf"
	"github.com/animkit/animkit/internal/build/archivebuild"
)

func TestPage(t *testing.T) {
	browser := startBrowser(t)
	for _, test := range []struct {
		name string
		run  func(context.Context, *testing.T)
	}{
		{"plays every format", playsEveryFormat},
		{"deforms as the library does", deformsAsTheLibrary},
		{"follows the mouse and the keys", followsMouseAndKeys},
		{"shows a saved edit", showsASavedEdit},
		{"shows events alone", showsEventsAlone},
		{"shows curves with no model", showsCurvesWithNoModel},
		{"keeps markup as text", keepsMarkupAsText},
		{"lists 10000 clips", listsManyClips},
		{"says when it is empty", saysWhenEmpty},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(browser, t) })
	}
}

func playsEveryFormat(browser context.Context, t *testing.T) {
	p := open(browser, t, examples(t))
	for search, format := range map[string]string{"walk.bck": "bck", "walk nsbca": "nsbca", "walk.bca": "sm64ds-bca", "walk 3dc": "3dc"} {
		p.press("/")
		evaluate[bool](p, `($("#search").select(), true)`)
		p.press(search + kb.Enter)
		p.await(`$("#facts dd").textContent === %q`, format)
		first := p.picture("#canvas")
		if first.Solid < 2000 || first.Colors < 10 {
			t.Errorf("%s: the canvas shows no textured model: %+v", format, first)
		}
		p.press(strings.Repeat(kb.ArrowRight, 4))
		if p.awaitFrame(4); p.picture("#canvas") == first {
			t.Errorf("%s: frame 4 looks like frame 0", format)
		}
		p.press(strings.Repeat(kb.ArrowLeft, 4))
		if p.awaitFrame(0); p.picture("#canvas") != first {
			t.Errorf("%s: frame 0 looks different the second time", format)
		}
	}
}

func deformsAsTheLibrary(browser context.Context, t *testing.T) {
	dir := examples(t)
	p := open(browser, t, dir)
	for _, path := range []string{filepath.Join(dir, "j3d", "jump.bck"), filepath.Join(dir, "redguard", "ROBOT.3DC")} {
		const frame = 13.25
		got := evaluate[[]float64](p, `await (async () => {
			const [{fetchScene}, {Figure}, {Player}] = await Promise.all(["api", "figure", "player"].map((name) => import("/" + name + ".js")));
			const {value, arrays} = await fetchScene({file: %q, clip: 0}, "");
			const [figure, player] = [new Figure(value.model, arrays), new Player(() => {})];
			player.load(value.clip, arrays);
			player.seek(%v);
			figure.deform(player.pose(), player.shape());
			return figure.parts.flatMap((part) => [...part.positions]);
		})()`, path, frame)
		clip := loadScene(t, path).Clips[0]
		pose := clip.NewPose()
		clip.Sample(frame, pose)
		want := clip.Model.Deform(nil, must(anim.NewRig(&clip.Model.Skeleton)).World(pose), clip.ShapeAt(frame))
		if len(got) != 3*len(want) {
			t.Fatalf("%s: got %d numbers for %d vertices", path, len(got), len(want))
		}
		low, high := anim.Bounds(want)
		for v := range want {
			if anim.Vec3(got[3*v:]).Sub(want[v]).Len() > 1e-5*high.Sub(low).Len() {
				t.Fatalf("%s: vertex %d is at %v, want %v", path, v, got[3*v:][:3], want[v])
			}
		}
	}
}

func followsMouseAndKeys(browser context.Context, t *testing.T) {
	dir := examples(t)
	p := open(browser, t, filepath.Join(dir, "j3d", "walk.bck"), filepath.Join(dir, "nitro", "robot.nsbmd"))
	p.press(" ")
	p.await(`$("#play").ariaLabel === "Pause" && $("#frame").textContent !== "0"`)
	p.click("#ruler")
	p.awaitFrame(15)
	p.await(`$("#play").ariaLabel === "Play" && $("#lanes .trigger") && $("#events code")`)

	changes := func(what, canvas string, act func()) {
		before := p.picture(canvas)
		if act(); p.picture(canvas) == before {
			t.Errorf("%s changes nothing", what)
		}
	}
	changes("a drag", "#canvas", func() { p.do(chromedp.DragAndDropXY(600, 300, 660, 320, 2)) })
	changes("zooming", "#canvas", func() { p.press("+") })
	changes("fitting", "#canvas", func() { p.press("f") })
	changes("the grid", "#canvas", func() { p.click("#show-grid") })
	changes("the skeleton", "#overlay", func() { p.press("s") })
	changes("naming joints", "#overlay", func() { p.press("n") })

	p.click("#joints-1")
	if p.awaitText("#curves", "Rotation"); p.picture("#curves canvas").Hash == 0 {
		t.Error("no curve is drawn")
	}
	p.press(kb.Escape)
	p.await(`$("#curves").hidden`)

	evaluate[bool](p, `($("#model").value = %q, $("#model").dispatchEvent(new Event("input")))`, filepath.Join(dir, "nitro", "robot.nsbmd"))
	p.await(`document.body.dataset.state === "ready" && $("#model").value.endsWith(".nsbmd")`)
	p.awaitFrame(15)

	evaluate[bool](p, `(URL.createObjectURL = (blob) => (window.blob = blob, ""), HTMLAnchorElement.prototype.click = function () { window.saved = this.download }, true)`)
	p.click("#download")
	p.await(`window.saved === "walk.glb" && (await window.blob.text()).startsWith("glTF")`)
}

func showsASavedEdit(browser context.Context, t *testing.T) {
	path, text := walkAsYAML(t, examples(t))
	p := open(browser, t, path)
	p.press("--" + strings.Repeat(kb.ArrowRight, 5))
	p.awaitFrame(5)
	before := p.picture("#canvas")

	edited := strings.NewReplacer("scale: {x: 1,", "scale: {x: 2,", "loop: repeat", "loop: mirror-repeat").Replace(text)
	save(t, path, []byte(edited))
	if p.awaitText("#loop", "mirror-repeat"); p.picture("#canvas") == before {
		t.Error("the edit does not show")
	}

	save(t, path, []byte(strings.Replace(text, "frames:", "framse:", 1)))
	p.awaitText("#error", "line 3")
	p.await(`$("#canvas").checkVisibility() && $("#list .broken")`)

	save(t, path, []byte(text))
	p.await(`$("#error").hidden && $("#loop").textContent === "repeat" && !$("#list .broken")`)
	if p.awaitFrame(5); p.picture("#canvas") != before {
		t.Error("the camera or the frame has changed")
	}
}

func showsEventsAlone(browser context.Context, t *testing.T) {
	p := open(browser, t, filepath.Join(examples(t), "baev", "robot.anim.baev"))
	p.awaitText("#sheet-count", "3 animations")
	p.await(`$("#sheet .trigger") && $("#sheet .hold") && $("#download").disabled`)
	p.click("#sheet-search")
	p.press("jump")
	p.awaitText("#sheet-count", "1 of 3")
	p.click("#sheet-list-0")
	p.awaitText("#title", "jump")
	p.await(`$("#lanes .trigger") && $("#lanes .hold") && $("#events code")`)
}

func showsCurvesWithNoModel(browser context.Context, t *testing.T) {
	path := filepath.Join(t.TempDir(), "walk.bck")
	save(t, path, must(os.ReadFile(filepath.Join(examples(t), "j3d", "walk.bck"))))
	p := open(browser, t, path)
	p.awaitText("#message", "No model")
	if p.awaitText("#curves", "Translation"); p.picture("#curves canvas").Hash == 0 {
		t.Error("no curve is drawn")
	}
}

func keepsMarkupAsText(browser context.Context, t *testing.T) {
	const markup = `<img class=planted src=x>`
	scene := loadScene(t, filepath.Join(examples(t), "j3d", "walk.bck"))
	clip := scene.Clips[0]
	clip.Name, clip.Model.Skeleton.Joints[0].Name = markup, markup
	clip.Events = []anim.Event{{Name: markup, Hold: true, End: 9, Params: []anim.Param{{Kind: anim.TextParam, Text: markup}}}}
	file, _, err := gltf.Encode(scene, gltf.EncodeOptions{})
	if err != nil {
		t.Fatal(err)
	}
	dir, stem := t.TempDir(), markup
	if runtime.GOOS == "windows" {
		stem = "plain" // its file names cannot hold markup
	}
	save(t, filepath.Join(dir, stem+".glb"), file)
	save(t, filepath.Join(dir, "wrong.yaml"), []byte("format: bck\nversion: "+markup))
	p := open(browser, t, dir)
	p.awaitText("#subtitle", stem)
	for _, selector := range []string{"#title", "#list", "#joints", "#lanes .label", "#lanes .hold", "#events code"} {
		p.awaitText(selector, markup)
	}
	p.await(`!$(".planted")`)
	p.click("#list .broken")
	p.awaitText("#error", markup)
	p.await(`!$(".planted")`)
}

func listsManyClips(browser context.Context, t *testing.T) {
	dir := filepath.Join(examples(t), "j3d")
	clip, files := must(os.ReadFile(filepath.Join(dir, "wave.bck"))), make([]archivebuild.File, 10000)
	for i := range files {
		files[i] = archivebuild.File{Path: fmt.Sprintf("set%d/c%04d.bck", i/100, i), Data: clip}
	}
	path := filepath.Join(dir, "many.arc")
	save(t, path, archivebuild.U8(files...))
	p := open(browser, t, path, filepath.Join(dir, "robot.bmd"))
	p.awaitText("#count", "10,000 clips")
	if rows := evaluate[int](p, `document.querySelectorAll("#list .row").length`); rows > 100 {
		t.Errorf("the list has elements for %d rows", rows)
	}
	p.click("#list")
	p.press(kb.End)
	p.awaitText("#title", "c9999")
	p.press("/c4321" + kb.Enter)
	p.awaitText("#title", "c4321")
	p.awaitText("#count", "1 clip")
}

func saysWhenEmpty(browser context.Context, t *testing.T) {
	dir := t.TempDir()
	p := open(browser, t, dir)
	p.awaitText("#message", "Nothing to show")
	save(t, filepath.Join(dir, "robot.bmd"), must(os.ReadFile(filepath.Join(examples(t), "j3d", "robot.bmd"))))
	p.await(`$("#canvas").checkVisibility() && $("#timeline").hidden`)
}
