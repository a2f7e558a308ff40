package animkit

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/animkit/animkit/internal/store"
	"github.com/animkit/animkit/internal/text"
)

// planner turns a catalog into the tasks of a batch.
type planner struct {
	*stage
	names  nameSet
	tasks  []task
	groups []*group
	// byModel finds a group by the path of its model.
	byModel map[string]*group
	// helpers are the texture and level files that were named among the inputs.
	helpers []*Entry
	// chosen has the clips that the selection picks, and is nil for all.
	chosen map[clipKey]bool
}

type clipKey struct {
	path  string
	index int
}

func (s *stage) plan(catalog *Catalog) ([]task, error) {
	p := &planner{stage: s, names: nameSet{}, byModel: map[string]*group{}}
	s.passedOver = catalog.PassedOver
	var entries []*Entry
	for _, e := range catalog.Entries {
		if e.Err != nil {
			s.failures = append(s.failures, e.Err)
		} else {
			entries = append(entries, e)
		}
	}
	if len(catalog.Entries) == 0 {
		return nil, fileErrorf(strings.Join(s.job.Inputs, ", "), "holds no file of a format that animkit reads")
	}
	if err := p.choose(entries); err != nil {
		return nil, err
	}
	to := cmp.Or(s.job.Output.Format, GLB)
	switch s.target = to.codec(); {
	case to.isText():
		p.texts(entries, to)
	case to == PNG:
		p.images(entries)
	case to.isGLTF():
		p.exports(entries, to)
	case s.target.writer != nil:
		p.clips(entries)
	default:
		return nil, usagef("animkit reads %s files, but cannot make new ones", to)
	}
	return p.tasks, nil
}

func (p *planner) choose(entries []*Entry) error {
	if len(p.job.Clips) == 0 {
		return nil
	}
	var (
		keys  []clipKey
		names []string
	)
	for _, e := range entries {
		for i, clip := range e.Clips {
			keys, names = append(keys, clipKey{e.Path, i}), append(names, clip.Name)
		}
	}
	indexes, err := pickClips(names, p.job.Clips)
	p.chosen = map[clipKey]bool{}
	for i, key := range keys {
		// In a whole game, a name stands for every clip that has it.
		p.chosen[key] = slices.Contains(indexes, i) || slices.Contains(p.job.Clips, names[i])
	}
	return inFile(p.job.Inputs[0], err)
}

// picked lists the chosen clips of a file.
func (p *planner) picked(e *Entry) []int {
	var indexes []int
	for i := range e.Clips {
		if p.chosen == nil || p.chosen[clipKey{e.Path, i}] {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// place names an output, in the same place below the output folder as its
// input has below the path given. An archive becomes a folder with "_" for ".".
func (p *planner) place(e *Entry, name, suffix string) string {
	parts := []string{p.job.Output.Path}
	if all := elements(filepath.Clean(e.Path)); !e.at.given && e.at.root != "" {
		root := len(elements(filepath.Clean(e.at.root)))
		if filepath.Clean(e.at.root) == "." {
			root = 0
		}
		for i := root; i < len(all)-1; i++ {
			if e.at.Member && i >= len(elements(filepath.Clean(e.Disk)))-1 {
				all[i] = strings.ReplaceAll(all[i], ".", "_")
			}
			parts = append(parts, store.SafeName(all[i]))
		}
	}
	return p.names.unique(filepath.Join(append(parts, store.SafeName(name))...), suffix)
}

// pass passes over a file that the target cannot hold, which is a failure if the file was named.
func (p *planner) pass(e *Entry, to Format) {
	if e.at.given {
		p.failures = append(p.failures, fileErrorf(e.Path, "is a %s file, which cannot become %s", e.Content, to))
	} else {
		p.passedOver++
	}
}

func (p *planner) transcode(e *Entry, to Format) {
	picked := p.picked(e)
	if p.chosen != nil && len(picked) == 0 {
		return
	}
	suffix := to.codec().suffixes[0]
	if !to.isText() && hasSuffixFold(e.Path, ".zs") {
		suffix += ".zs"
	}
	path := p.place(e, stem(e.Path), suffix)
	p.tasks = append(p.tasks, func(s *stage) error {
		if len(picked) < len(e.Clips) {
			for _, i := range picked {
				s.job.Clips = append(s.job.Clips, e.Clips[i].Name)
			}
		}
		s.job.Output.Path, s.job.Output.Format = path, to
		if err := s.reopen(e); err != nil {
			return err
		}
		return s.toGame(to)
	})
}

func (p *planner) texts(entries []*Entry, to Format) {
	for _, e := range entries {
		if text.HasForm(string(e.Content)) && (to != ASBJSON || e.Content == BAEV) && (e.at.given || !e.Format.isText()) {
			p.transcode(e, to)
		} else {
			p.pass(e, to)
		}
	}
}

func (p *planner) images(entries []*Entry) {
	p.findHelpers(entries)
	for _, e := range entries {
		if e.Content.codec().scene == nil || !e.at.given && e.Content.isGLTF() {
			p.pass(e, PNG)
			continue
		}
		folder, with := p.place(e, stem(e.Path), ""), p.helpers
		if e.Content == NSBTX {
			with = nil
		}
		p.tasks = append(p.tasks, func(s *stage) error {
			if err := s.reopen(slices.Concat([]*Entry{e}, with)...); err != nil {
				return err
			}
			return s.writeImages(folder)
		})
	}
}

func (p *planner) findHelpers(entries []*Entry) {
	for _, e := range entries {
		if c := e.Content.codec(); e.at.given && c.clips == nil && c.skeletons == nil {
			p.helpers = append(p.helpers, e)
		}
	}
}

// exports plans one glTF file for each model, and text for what glTF cannot hold.
func (p *planner) exports(entries []*Entry, to Format) {
	if p.findHelpers(entries); len(p.helpers) == len(entries) {
		p.images(entries)
		return
	}
	for _, e := range p.group(entries, true) {
		switch {
		case e.Content == BAEV && (e.at.given || !e.Format.isText()):
			p.transcode(e, YAML)
		case e.Content.codec().skeletal() && !e.Format.isText():
			p.problems.Warnf("%s: no model fits it, so it is written as text; name one with --model", e.Path)
			p.transcode(e, YAML)
		case e.Content.codec().skeletal():
			p.add(p.newGroup(e), e, p.picked(e)...)
		case !slices.Contains(p.helpers, e):
			p.passedOver++
		}
	}
	for _, g := range p.groups {
		path := p.place(g.lead, stem(g.lead.Path), to.codec().suffixes[0])
		p.tasks = append(p.tasks, p.with(g, func(s *stage) error { return s.export(path, to) }))
	}
}

// clips plans one file of a game's format for each clip.
func (p *planner) clips(entries []*Entry) {
	p.findHelpers(entries)
	entries = slices.DeleteFunc(entries, func(e *Entry) bool {
		keeps := p.keeps(e.Content)
		if keeps {
			p.transcode(e, p.target.format)
		}
		return keeps
	})
	for _, e := range p.group(entries, false) {
		if e.Content.codec().skeletal() && p.target.format != BAEV {
			p.add(p.newGroup(e), e, p.picked(e)...)
		} else if !slices.Contains(p.helpers, e) {
			p.pass(e, p.target.format)
		}
	}
	for _, g := range p.groups {
		paths := map[clipKey]string{}
		for _, e := range g.entries {
			for _, i := range g.only[e.Path] {
				paths[clipKey{e.Path, i}] = p.place(e, e.Clips[i].Name, p.target.suffixes[0])
			}
		}
		if len(paths) > 0 {
			p.tasks = append(p.tasks, p.with(g, func(s *stage) error { return s.writeEach(paths) }))
		}
	}
}
