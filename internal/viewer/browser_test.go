package viewer

import (
	"context"
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/animkit/animkit/internal/corpus"
)

// startBrowser starts a Chromium that draws WebGL2 in software and keeps off the network.
func startBrowser(t *testing.T) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(corpus.Tool(t, "chromium")),
		chromedp.WindowSize(1280, 800),
		chromedp.Flag("use-angle", "swiftshader"),
		chromedp.Flag("enable-unsafe-swiftshader", true),
		chromedp.Flag("force-prefers-reduced-motion", true), // so that clips start paused
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-sync", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // it does not start as root otherwise
	)
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(release)
	browser, stop := chromedp.NewContext(allocator)
	t.Cleanup(stop)
	if err := chromedp.Do(browser); err != nil {
		t.Fatal(err)
	}
	return browser
}

// tab is the page, open in the browser. The test fails if its console shows an error.
type tab struct {
	*testing.T
	ctx context.Context
}

func open(browser context.Context, t *testing.T, paths ...string) tab {
	t.Helper()
	s := start(t, paths...)
	ctx, closeTab := chromedp.NewContext(browser)
	messages, drained := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(drained)
		for message, err := range messages {
			if err == nil && (message.Type == "error" || message.IsException()) {
				t.Errorf("the console has an error: %v", message)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-drained
	})
	page := tab{t, ctx}
	page.do(chromedp.Navigate(s.URL()))
	page.await(`document.body.dataset.state !== "loading"`)
	return page
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, steps...); err != nil {
		p.Fatal(err)
	}
}

// evaluate gives an expression's value once the page has drawn what is due. In
// the expression, $ finds an element.
func evaluate[T any](p tab, format string, args ...any) T {
	p.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	expression := fmt.Sprintf(format, args...)
	value, err := chromedp.Run(ctx, chromedp.Evaluate[T](`(async () => {
		const $ = (selector) => document.querySelector(selector);
		await new Promise(requestAnimationFrame);
		await new Promise(requestAnimationFrame);
		return (`+expression+`);
	})()`, chromedp.EvalAwaitPromise))
	if err != nil {
		p.Fatalf("%s: %v", expression, err)
	}
	return value
}

func (p tab) await(format string, args ...any) {
	p.Helper()
	for start := time.Now(); !evaluate[bool](p, "Boolean("+format+")", args...); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > patience {
			p.Fatalf("never true: %s\nThe page says:\n%s", fmt.Sprintf(format, args...), evaluate[string](p, "document.body.innerText"))
		}
	}
}

// awaitText waits until an element shows, with some text in it.
func (p tab) awaitText(selector, text string) {
	p.Helper()
	p.await(`$(%[1]q)?.checkVisibility() && $(%[1]q).textContent.includes(%[2]q)`, selector, text)
}

func (p tab) awaitFrame(frame int) {
	p.Helper()
	p.await(`$("#frame").textContent === "%d"`, frame)
}

func (p tab) click(selector string) {
	p.Helper()
	at := evaluate[struct{ X, Y float64 }](p, `(({x, y, width, height}) => ({X: x + width / 2, Y: y + height / 2}))($(%q).getBoundingClientRect())`, selector)
	p.do(chromedp.MouseClickXY(at.X, at.Y))
}

func (p tab) press(keys string) {
	p.Helper()
	p.do(chromedp.KeyEvent(keys))
}

// picture sums up the pixels of a canvas.
type picture struct {
	Solid, Colors int // of the pixels that are opaque, which the grid's never are
	Hash          uint32
}

func (p tab) picture(selector string) picture {
	p.Helper()
	return evaluate[picture](p, `((canvas) => {
		const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
		copy.drawImage(canvas, 0, 0);
		const pixels = new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
		const solid = pixels.filter((pixel) => pixel >>> 24 === 255);
		return {Solid: solid.length, Colors: new Set(solid).size, Hash: pixels.reduce((sum, pixel) => (Math.imul(sum, 31) + pixel) >>> 0)};
	})($(%q))`, selector)
}
