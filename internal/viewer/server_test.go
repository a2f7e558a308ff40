package viewer

import (
	"errors"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/internal/build/archivebuild"
)

func statusOf(s *Server, method, address string, header map[string]string) int {
	request := must(http.NewRequest(method, s.URL()+address, nil))
	for name, value := range header {
		request.Header.Set(name, value)
	}
	request.Host = header["Host"]
	response := must(http.DefaultClient.Do(request))
	defer response.Body.Close()
	return response.StatusCode
}

func TestAnswersOnlyItsOwnPage(t *testing.T) {
	s := start(t, examples(t))
	if !strings.HasPrefix(s.URL(), "http://127.0.0.1:") {
		t.Errorf("the address is %s", s.URL())
	}
	for _, test := range []struct {
		header map[string]string
		want   int
	}{
		{nil, http.StatusOK},
		{map[string]string{"Host": "localhost:" + s.port, "Origin": "http://localhost:" + s.port}, http.StatusOK},
		{map[string]string{"Host": "other.example:" + s.port}, http.StatusForbidden},
		{map[string]string{"Host": "other.example:" + s.port, "Origin": "http://other.example:" + s.port}, http.StatusForbidden},
		{map[string]string{"Host": "127.0.0.1"}, http.StatusForbidden},
		{map[string]string{"Origin": "http://other.example"}, http.StatusForbidden},
		{map[string]string{"Origin": "http://127.0.0.1:1"}, http.StatusForbidden},
		{map[string]string{"Origin": "null"}, http.StatusForbidden},
	} {
		for _, address := range []string{"", "main.js", "api/list"} {
			if got := statusOf(s, http.MethodGet, address, test.header); got != test.want {
				t.Errorf("/%s with %v gives %d, want %d", address, test.header, got, test.want)
			}
		}
	}
	link := map[string]string{"Sec-Fetch-Site": "cross-site"}
	if statusOf(s, http.MethodGet, "", link) != http.StatusOK || statusOf(s, http.MethodGet, "api/list", link) != http.StatusForbidden {
		t.Error("another site should be able to link to the page, and to do no more")
	}
	if got := statusOf(s, http.MethodPost, "api/list", nil); got != http.StatusMethodNotAllowed {
		t.Errorf("POST gives %d", got)
	}
}

func TestServesOnlyWhatThePathsHold(t *testing.T) {
	dir := examples(t)
	s, inside := start(t, filepath.Join(dir, "j3d")), filepath.Join(dir, "j3d", "walk.bck")
	outside := filepath.Join(dir, "nitro", "robot.nsbmd")
	addresses := []string{"server.go", "..%2Fserver.go", "page/main.js"}
	for _, c := range []choice{{file: outside}, {file: inside, model: outside}, {file: filepath.Join(dir, "j3d") + "/../nitro/robot.nsbmd"}} {
		addresses = append(addresses, "api/scene?"+c.query(), "api/curves?"+c.query(), "api/glb?"+c.query())
	}
	for _, address := range addresses {
		if got := statusOf(s, http.MethodGet, address, nil); got != http.StatusNotFound {
			t.Errorf("/%s gives %d", address, got)
		}
	}
}

func TestStartRefuses(t *testing.T) {
	dir := t.TempDir()
	missing := filepath.Join(dir, "missing.bck")
	if _, err := Start([]string{missing}, animkit.Options{}, 0); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), missing) {
		t.Errorf("a missing path gives %v", err)
	}
	s := start(t, dir, missing)
	if files := ask[listing](t, s, "list").value.Files; len(files) != 1 || files[0].Error == "" {
		t.Errorf("one missing path of two gives %+v", files)
	}
	if _, err := Start([]string{dir}, animkit.Options{}, must(strconv.Atoi(s.port))); err == nil || !strings.Contains(err.Error(), "another port") {
		t.Errorf("a port in use gives %v", err)
	}
}

func TestFollowsEditsOfATextFile(t *testing.T) {
	path, text := walkAsYAML(t, examples(t))
	s := start(t, path)
	await, address := listen(t, s), "scene?"+choice{file: path}.query()
	before := askScene(t, s, choice{file: path}).value

	save(t, path, []byte(strings.Replace(text, "loop: repeat", "loop: repeet", 1)))
	await("the mistake", func() bool { return strings.Contains(ask[listing](t, s, "list").value.Files[0].Error, "line 4") })
	if got := ask[sceneView](t, s, address).failure; !strings.Contains(got, "line 4") {
		t.Errorf("the scene's error is %q", got)
	}
	if clips := ask[listing](t, s, "list").value.Files[0].Clips; len(clips) != 1 || clips[0].Model != before.ModelPath {
		t.Errorf("the broken file lost its clip or its model: %+v", clips)
	}

	save(t, path, []byte(strings.Replace(text, "loop: repeat", "loop: mirror", 1)))
	await("the edit", func() bool {
		clip := ask[sceneView](t, s, address).value.Clip
		return clip != nil && clip.Loop == "mirror"
	})

	save(t, before.ModelPath, nil)
	await("the model beside it", func() bool {
		a := ask[sceneView](t, s, address)
		return a.failure == "" && a.value.Model == nil
	})
}

func TestFollowsFoldersAndArchives(t *testing.T) {
	source, dir := examples(t), t.TempDir()
	archiveOf := func(name string) []byte {
		return archivebuild.RARC(archivebuild.File{Path: "bcks/" + name, Data: must(os.ReadFile(filepath.Join(source, "j3d", name)))})
	}
	arc := filepath.Join(t.TempDir(), "clips.arc")
	save(t, arc, archiveOf("walk.bck"))
	s := start(t, dir, filepath.Join(arc, "bcks"))
	await := listen(t, s)
	lists := func(name string) bool {
		return slices.ContainsFunc(ask[listing](t, s, "list").value.Files, func(f *listedFile) bool { return filepath.Base(f.Path) == name })
	}
	await("the first scan", func() bool { return lists("walk.bck") })

	save(t, arc, archiveOf("jump.bck"))
	await("the new archive", func() bool { return lists("jump.bck") && !lists("walk.bck") })

	deep := filepath.Join(dir, "new", "deeper")
	if err := os.CopyFS(deep, os.DirFS(filepath.Join(source, "nitro"))); err != nil {
		t.Fatal(err)
	}
	await("the new folder", func() bool { return lists("robot.nsbca") && lists("robot.nsbmd") })
	if err := os.Remove(filepath.Join(deep, "robot.nsbca")); err != nil {
		t.Fatal(err)
	}
	await("the removal", func() bool { return !lists("robot.nsbca") })
}

func TestShowsAFileWhoseNameIsNotUTF8(t *testing.T) {
	dir := filepath.Join(examples(t), "j3d")
	if os.Rename(filepath.Join(dir, "robot.bmd"), filepath.Join(dir, "\x83\x8d\x83\x7b.bmd")) != nil {
		t.Skip("this file system takes only Unicode names")
	}
	showAll(t, dir)
}
