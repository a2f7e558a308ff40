package bench

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/corpus"
)

// character returns a family's real model with the most clips, followed by those.
func character(b *testing.B, family, suffix string) []string {
	groups, best := map[string][]string{}, ""
	for _, row := range corpus.Rows(b, family+"/pairs.tsv") {
		if strings.HasSuffix(row[1], suffix) {
			groups[row[0]] = append(groups[row[0]], corpus.Path(b, family+"/files/"+row[1]))
		}
		if len(groups[row[0]]) > len(groups[best]) {
			best = row[0]
		}
	}
	return append([]string{corpus.Path(b, family+"/files/"+best)}, groups[best]...)
}

// BenchmarkWayBack compares fitting all clips of the largest character with exporting them.
func BenchmarkWayBack(b *testing.B) {
	files, glb := character(b, "j3d", ".bck"), filepath.Join(b.TempDir(), "all.glb")
	export := measure(b, "", append([]string{"convert", "-o", glb}, files...)...)
	back := measure(b, "", "convert", glb, "--model", files[0], "--to", "bck", "-o", "OUT/")
	b.ReportMetric(export.seconds, "s-export")
	b.ReportMetric(back.seconds, "s-back")
	b.ReportMetric(back.seconds/export.seconds, "x-export")
}

// BenchmarkAgainstThreeJS compares sampling with three.js playing our export of
// the same clips. Both step through each clip in equal, mostly fractional steps.
func BenchmarkAgainstThreeJS(b *testing.B) {
	const steps = 97
	node, home := corpus.Tool(b, "node"), b.TempDir()
	install := exec.Command(corpus.Tool(b, "npm"), "install", "--silent", "--no-audit", "--no-fund", "--prefix", home, "three@0.187.0")
	if output, err := install.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	script := filepath.Join(home, "mixer.mjs")
	check(os.WriteFile(script, must(os.ReadFile("testdata/mixer.mjs")), 0o666))
	for _, c := range [][3]string{{"bck", "j3d", ".bck"}, {"j3d-bca", "j3d", ".bca"}, {"nsbca", "nitro", ".nsbca"}, {"sm64ds-bca", "sm64ds", ".bca"}} {
		b.Run(c[0], func(b *testing.B) {
			scene, _, err := animkit.Load(character(b, c[1], c[2])...)
			check(err)
			glb := filepath.Join(home, "all.glb")
			must(animkit.Save(glb, scene))
			text := must(exec.Command(node, script, glb, strconv.Itoa(steps)).Output())
			theirs := must(strconv.ParseFloat(strings.TrimSpace(string(text)), 64))

			pose := make(anim.Pose, len(scene.Models[0].Skeleton.Joints))
			playAll := func() {
				for _, clip := range scene.Clips {
					for i := range steps {
						clip.Sample(float64(i*clip.Last())/steps, pose)
					}
				}
			}
			ours := 0.0
			for start := time.Now(); time.Since(start) < 2*time.Second; {
				before := time.Now()
				playAll()
				ours = max(ours, float64(steps*len(scene.Clips))/time.Since(before).Seconds())
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(ours, "poses/s")
			b.ReportMetric(theirs, "three-poses/s")
			b.ReportMetric(ours/theirs, "x-three")
			b.ReportMetric(testing.AllocsPerRun(1, playAll), "allocs")
		})
	}
}
