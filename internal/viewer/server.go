// Package viewer serves the page that plays models, clips and events in a
// browser. The page only draws: every pose, curve and loop comes from package
// anim, so it shows what the library computes.
package viewer

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/internal/store"
)

//go:embed page
var page embed.FS

// Server is a running viewer.
type Server struct {
	paths []string
	opts  animkit.Options
	port  string
	http  *http.Server
	stop  context.CancelFunc
	tasks sync.WaitGroup

	state  state
	recent recent
}

// Start serves what paths hold on a port of the loopback address, or on a free
// one for 0. It returns before the paths are scanned, and fails if none of them
// can be opened.
func Start(paths []string, opts animkit.Options, port int) (*Server, error) {
	if err := checkPaths(paths, opts); err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err != nil {
		return nil, fmt.Errorf("cannot serve the page: %w; choose another port, or none for a free one", err)
	}
	for _, name := range paths {
		// A level names the clips of actors, so the scan must know of it from the start.
		if strings.EqualFold(path.Ext(name), ".rgm") {
			opts.Levels = append(slices.Clip(opts.Levels), name)
		}
	}
	ctx, stop := context.WithCancel(context.Background())
	s := &Server{paths: paths, opts: opts, stop: stop, port: strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)}
	s.state.changed = make(chan struct{})
	s.http = &http.Server{
		Handler:           s.guard(s.routes()),
		ReadHeaderTimeout: 10 * time.Second,
		BaseContext:       func(net.Listener) context.Context { return ctx },
	}
	s.tasks.Go(func() { _ = s.http.Serve(listener) }) // it returns when Close is called
	s.tasks.Go(func() { s.follow(ctx) })
	return s, nil
}

// checkPaths lets some paths be bad, since the page lists each with its error.
func checkPaths(paths []string, opts animkit.Options) error {
	files := store.New(opts.Dictionary)
	defer files.Close()
	var errs []error
	for _, name := range paths {
		_, err := files.Kind(name)
		if err == nil {
			return nil
		}
		if system, ok := errors.AsType[*fs.PathError](err); ok {
			err = system.Err
		}
		errs = append(errs, &animkit.FileError{Path: name, Err: err})
	}
	return errors.Join(errs...)
}

// URL returns the page's address.
func (s *Server) URL() string { return "http://127.0.0.1:" + s.port + "/" }

// Close stops serving and watching.
func (s *Server) Close() {
	s.stop()
	_ = s.http.Close() // nothing is lost with a connection
	s.tasks.Wait()
}

func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", serveAsset)
	mux.HandleFunc("GET /{name}", serveAsset)
	mux.HandleFunc("GET /api/changes", s.serveChanges)
	mux.HandleFunc("GET /api/list", s.serveList)
	mux.HandleFunc("GET /api/scene", s.withSubject(serveScene))
	mux.HandleFunc("GET /api/curves", s.withSubject(serveCurves))
	mux.HandleFunc("GET /api/glb", s.withSubject(s.serveGLB))
	return mux
}

// guard keeps other sites out. Checking Host defeats a name that an attacker
// points at the loopback address.
func (s *Server) guard(next http.Handler) http.Handler {
	hosts := []string{"127.0.0.1:" + s.port, "localhost:" + s.port}
	if s.port == "80" {
		hosts = append(hosts, "127.0.0.1", "localhost")
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
		foreign := origin != "" && origin != "http://"+r.Host || r.URL.Path != "/" && (site == "cross-site" || site == "same-site")
		if foreign || !slices.Contains(hosts, r.Host) {
			http.Error(w, "The viewer answers only its own page, at "+s.URL(), http.StatusForbidden)
			return
		}
		header := w.Header()
		header.Set("Content-Security-Policy", "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}

// assetTypes stands in for package mime, which on Windows asks the registry.
var assetTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
}

func serveAsset(w http.ResponseWriter, r *http.Request) {
	name := r.PathValue("name")
	if name == "" {
		name = "index.html"
	}
	data, err := page.ReadFile("page/" + name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	send(w, assetTypes[path.Ext(name)], data)
}

func send(w http.ResponseWriter, contentType string, parts ...[]byte) {
	w.Header().Set("Content-Type", contentType)
	for _, part := range parts {
		_, _ = w.Write(part) // it fails only if the page no longer waits
	}
}

// serveChanges sends the versions now and after each change, as server-sent events.
func (s *Server) serveChanges(w http.ResponseWriter, r *http.Request) {
	for {
		now, changed := s.state.get()
		send(w, "text/event-stream", fmt.Appendf(nil, "data: {\"disk\":%d,\"list\":%d}\n\n", now.disk, now.list))
		if http.NewResponseController(w).Flush() != nil {
			return
		}
		select {
		case <-changed:
		case <-r.Context().Done():
			return
		}
	}
}

func (s *Server) serveList(w http.ResponseWriter, r *http.Request) {
	if now, ok := s.state.scanned(r.Context()); ok {
		new(packet).send(w, now.index.listing)
	}
}
