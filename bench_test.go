package animkit_test

import (
	"testing"

	"github.com/animkit/animkit"
	"github.com/animkit/animkit/format/gltf"
)

// BenchmarkExport takes each family's example from its files to a GLB in memory.
func BenchmarkExport(b *testing.B) {
	for _, family := range []string{"j3d", "nitro", "sm64ds", "redguard"} {
		b.Run(family, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				scene, _, err := animkit.Load("examples/" + family)
				data, _, err := gltf.Encode(must(scene, err), gltf.EncodeOptions{})
				b.SetBytes(int64(len(must(data, err))))
			}
		})
	}
}
