package redguard

import (
	"fmt"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/problem"
)

// RGM is what a level's file says about animation. Its other sections are not read.
type RGM struct {
	Actors []Actor
}

// Actor is a character or a thing in a level.
type Actor struct {
	Name string
	// Files together make the actor's frame list: the frames of the first, from
	// 0 on, then those of the second, and so on.
	Files  []ActorFile
	Groups []Group
	// Skin, if above 0, replaces the bank of every textured face.
	Skin int
}

// ActorFile is one model file of an actor.
type ActorFile struct {
	Name          string // in upper case, without folder and extension
	Faces, Frames int
}

// Group is one move of an actor: a small program that shows frames.
type Group struct {
	Number int
	// Hold is the number of ticks, at [FPS], for which each frame shows.
	Hold int
	// Type is 0 if the group can be cut off, and 1 or 2 if it plays its exit.
	Type     int
	Commands []Command
}

// Command is one step of a [Group]. Only [Show] takes time.
type Command struct {
	Op      Op
	Operand int
}

// Op is the kind of a [Command], from 0 to 15.
type Op uint8

// The commands that matter to a clip.
const (
	Show   Op = 0  // show an entry of the actor's frame list
	End    Op = 1  // stop
	Jump   Op = 2  // go back to a command, which makes a loop
	Leave  Op = 3  // go on to a command, the exit, if another group is waiting
	Sound  Op = 4  // play the effect in the low 10 bits; the high 10 bits add 64 Hz each
	Effect Op = 11 // show a ground effect or shake the screen, by a mask
)

const (
	actorSize   = 165
	longestPath = 260
)

// IsRGM reports whether data starts like an RGM file.
func IsRGM(data []byte) bool { return bin.BigEndian(data).Is(0, "RAHD") }

// DecodeRGM reads the actors of an RGM file. Its errors are [*anim.DataError].
func DecodeRGM(data []byte) (*RGM, error) {
	r := bin.BigEndian(data)
	if !IsRGM(data) {
		r.Failf(0, "this is no Redguard level (RGM)")
	}
	parts := chunks(r, "RAHD", "RAAN", "RAGR")
	table, count := parts[0].Table(8, swap32(parts[0], 0), actorSize, "the list of actors")
	level := &RGM{}
	for i := 0; i < count && r.Err() == nil; i++ {
		record := table.Sub(i*actorSize, actorSize, "an actor")
		actor := Actor{Name: fixedName(record.Sub(4, 9, "a name")), Skin: int(int16(swap16(record, 0x9B)))}
		if files := int(int32(swap32(record, 0x21))); files > 0 {
			actor.Files = readActorFiles(parts[1].From(swap32(record, 0x29), fmt.Sprintf("the file list of actor %q", actor.Name)), files)
		}
		if at := int(int32(swap32(record, 0x31))); at >= 0 && at != parts[2].Len() {
			actor.Groups = readGroups(parts[2].From(at, fmt.Sprintf("the group list of actor %q", actor.Name)))
		}
		level.Actors = append(level.Actors, actor)
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	return level, nil
}

func readActorFiles(r bin.Reader, count int) []ActorFile {
	var files []ActorFile
	for at := 0; len(files) < count && r.Err() == nil; {
		path := string(r.CString(at+6, longestPath, "a file's name"))
		stem, _, _ := strings.Cut(path[strings.LastIndexAny(path, `\/:`)+1:], ".")
		files = append(files, ActorFile{strings.ToUpper(stem), swap32(r, at), r.U8(at + 4)})
		r.Spend(at, 4+len(path)/4, "the actors")
		at += 7 + len(path)
	}
	return files
}

func readGroups(r bin.Reader) []Group {
	var groups []Group
	for at := 0; swap16(r, at) != 0 && r.Err() == nil; at += 2 + swap16(r, at) {
		record := r.Sub(at+2, swap16(r, at), "an animation group")
		group := Group{Number: swap16(record, 0), Hold: record.U8(2), Type: record.U8(4)}
		commands, count := record.Table(8, swap16(record, 6), 3, "the list of commands")
		if !r.Spend(at, 4+count, "the actors") {
			break
		}
		group.Commands = make([]Command, count)
		for i := range group.Commands {
			bits := swap16(commands, 3*i) | commands.U8(3*i+2)<<16
			group.Commands[i] = Command{Op(bits & 15), bits >> 4}
		}
		groups = append(groups, group)
	}
	return groups
}

// Check reports, as severe, the groups that point outside their actor's frame
// list or their own commands.
func (r *RGM) Check() []anim.Problem {
	var found problem.List
	for i := range r.Actors {
		// An actor without files takes its frames from where it is placed.
		actor := &r.Actors[i]
		if len(actor.Files) == 0 {
			continue
		}
		frames := actor.frameList().count()
		for _, group := range actor.Groups {
			if err := group.validate(frames); err != nil {
				found.Severef("actor %q, group %s: %v", actor.Name, group.Name(), err)
			}
		}
	}
	return found
}

// Uses reports whether an actor has a model file, named without its extension.
func (r *RGM) Uses(model string) bool {
	return slices.ContainsFunc(r.Actors, func(a Actor) bool { return a.uses(model) })
}

func (a *Actor) uses(model string) bool {
	return slices.ContainsFunc(a.Files, func(f ActorFile) bool { return strings.EqualFold(f.Name, model) })
}

// frameList holds where each of an actor's files ends in its list of frames.
type frameList []int

func (a *Actor) frameList() frameList {
	var list frameList
	for _, file := range a.Files {
		list = append(list, list.count()+max(file.Frames, 0))
	}
	return list
}

func (l frameList) count() int {
	if len(l) == 0 {
		return 0
	}
	return l[len(l)-1]
}

// find returns the file and the frame that an entry stands for.
func (l frameList) find(entry int) (file, frame int) {
	file, _ = slices.BinarySearch(l, entry+1)
	return file, entry - l[:file].count()
}
