package animkit

import (
	"slices"
)

// group is one model, or none, with the files whose clips play on it.
type group struct {
	lead    *Entry // names the output
	entries []*Entry
	only    map[string][]int
}

// with returns a task that loads a group and then works on it.
func (p *planner) with(g *group, work task) task {
	return func(s *stage) error {
		s.only = g.only
		if err := s.reopen(slices.Concat(g.entries, p.helpers)...); err != nil {
			return err
		}
		return work(s)
	}
}

// group sorts files by their models, and returns those that belong to none.
// With twins, a clip also goes to models that are as good as its best.
func (p *planner) group(entries []*Entry, twins bool) (rest []*Entry) {
	var given []*Entry
	for _, e := range entries {
		if len(e.Skeletons) > 0 && (p.model == nil || e.at.given) {
			if p.modelGroup(e); e.at.given {
				given = append(given, e)
			}
		}
	}
	for _, e := range entries {
		switch c := e.Content.codec(); {
		case p.byModel[e.Path] != nil:
		case e.Content.isGLTF() && !e.at.given && twins:
			rest = append(rest, e)
		case (c.skeletal() || e.Content.isGLTF()) && p.model != nil:
			p.add(p.modelGroup(&Entry{Path: p.model.Path}), e, p.picked(e)...)
		case (c.skeletal() || e.Content.isGLTF()) && len(given) == 1:
			p.add(p.byModel[given[0].Path], e, p.picked(e)...)
		case c.skeletal():
			if !p.assign(e, twins) {
				rest = append(rest, e)
			}
		case c.scene != nil && c.clips != nil:
			g := p.newGroup(e)
			g.entries, g.only[e.Path] = []*Entry{e}, p.picked(e)
		default:
			rest = append(rest, e)
		}
	}
	return rest
}

// assign adds a file's clips to the groups of their models, and reports whether all have one.
func (p *planner) assign(e *Entry, twins bool) bool {
	whole := true
	for _, i := range p.picked(e) {
		matches := e.matches[i]
		if len(matches) == 0 {
			whole = false
			continue
		}
		if doubtful(matches) {
			p.problems.Warnf("%s: %s", e.Path, doubt(matches))
		}
		for rank, m := range matches {
			if rank == 0 || twins && m.asGoodAs(matches[0]) {
				path := m.model.path
				p.add(p.modelGroup(&Entry{Path: path, at: namedFile(path)}), e, i)
			}
		}
	}
	return whole
}

func (p *planner) newGroup(lead *Entry) *group {
	g := &group{lead: lead, only: map[string][]int{}}
	p.groups = append(p.groups, g)
	return g
}

func (p *planner) modelGroup(model *Entry) *group {
	g := p.byModel[model.Path]
	if g == nil {
		g = p.newGroup(model)
		if p.byModel[model.Path] = g; model.at.Path != "" {
			g.entries = []*Entry{model}
		}
	}
	return g
}

func (p *planner) add(g *group, e *Entry, clips ...int) {
	if len(clips) > 0 && g.only[e.Path] == nil {
		g.entries = append(g.entries, e)
	}
	g.only[e.Path] = append(g.only[e.Path], clips...)
}
