package j3d

import (
	"fmt"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
)

// Game selects what the files leave to the game: the frame rate, the scale
// rule, the turning points of mirrored loops and how a BCA's frame is rounded.
type Game uint8

// The games.
const (
	// AnyGame plays at 30 frames a second, under the model's own scale rule.
	AnyGame Game = iota
	Sunshine
	WindWaker
	DoubleDash
	Pikmin2
	TwilightPrincess
	Galaxy
)

type gameTraits struct {
	name    string
	aliases []string
	fps     float64
	rebound bool // see anim.Clip.Rebound
	floors  bool // a BCA shows the frame before a fractional one, not the nearest
}

var gameTable = [...]gameTraits{
	AnyGame:          {name: "any", aliases: []string{""}, fps: 30},
	Sunshine:         {name: "sunshine", aliases: []string{"sms"}, fps: 60, floors: true},
	WindWaker:        {name: "wind-waker", aliases: []string{"ww", "tww"}, fps: 30, floors: true},
	DoubleDash:       {name: "double-dash", aliases: []string{"mkdd"}, fps: 60},
	Pikmin2:          {name: "pikmin2", fps: 30, rebound: true},
	TwilightPrincess: {name: "twilight-princess", aliases: []string{"tp"}, fps: 30, rebound: true},
	Galaxy:           {name: "galaxy", aliases: []string{"galaxy1", "galaxy2", "smg", "smg1", "smg2"}, fps: 60, rebound: true},
}

// Games lists the games, without [AnyGame].
func Games() []Game {
	return []Game{Sunshine, WindWaker, DoubleDash, Pikmin2, TwilightPrincess, Galaxy}
}

// ParseGame reads what [Game.String] gives, or a usual short form such as
// "tww". Letter case, spaces and hyphens do not matter, and "" is [AnyGame].
func ParseGame(name string) (Game, error) {
	bare := strings.NewReplacer("-", "", "_", "", " ", "")
	want := bare.Replace(strings.ToLower(name))
	for g, traits := range gameTable {
		if want == bare.Replace(traits.name) || slices.Contains(traits.aliases, want) {
			return Game(g), nil
		}
	}
	var names []string
	for _, g := range Games() {
		names = append(names, g.String())
	}
	return AnyGame, fmt.Errorf("%q is no known J3D game; use one of %s", name, strings.Join(names, ", "))
}

func (g Game) traits() *gameTraits {
	if int(g) >= len(gameTable) {
		g = AnyGame
	}
	return &gameTable[g]
}

// String gives a name such as "wind-waker".
func (g Game) String() string { return g.traits().name }

// FPS returns the frames that the game plays in a second.
func (g Game) FPS() float64 { return g.traits().fps }

// rule returns the scale rule by which the game animates a model that names stored.
func (g Game) rule(stored anim.ScaleRule) anim.ScaleRule {
	switch {
	case g == WindWaker || g == TwilightPrincess:
		return anim.Maya
	case g == Sunshine && stored != anim.Softimage:
		return anim.Inherit
	}
	return stored
}
