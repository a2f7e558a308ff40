package redguard

import (
	"fmt"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
)

// Name returns what the game uses the group for, such as "walk_forward", or
// "group" and its number. The files hold only the number.
func (g *Group) Name() string {
	if g.Number >= 0 && g.Number < len(groupNames) {
		return groupNames[g.Number]
	}
	return fmt.Sprintf("group%d", g.Number)
}

func (g *Group) validate(frames int) error {
	for i, c := range g.Commands {
		switch {
		case c.Op == Show && (c.Operand < 0 || c.Operand >= frames):
			return fmt.Errorf("command %d shows frame %d, but the actor has %d", i, c.Operand, frames)
		case (c.Op == Jump || c.Op == Leave) && (c.Operand < 0 || c.Operand >= len(g.Commands)):
			return fmt.Errorf("command %d jumps to command %d, but there are %d", i, c.Operand, len(g.Commands))
		}
	}
	return nil
}

// passage is a run of commands with no jump in it.
type passage struct {
	entries []int // of the actor's frame list
	events  []anim.Event
}

// passages splits a valid group into what plays from its start, what then
// repeats, and what plays when it is left. The last two may be empty.
func (g *Group) passages() (start, loop, exit passage) {
	start, stop := g.walk(0)
	if stop < len(g.Commands) && g.Commands[stop].Op == Jump && g.Commands[stop].Operand < stop {
		loop, _ = g.walk(g.Commands[stop].Operand)
	}
	if i := slices.IndexFunc(g.Commands, func(c Command) bool { return c.Op == Leave }); i >= 0 {
		exit, _ = g.walk(g.Commands[i].Operand)
	}
	return start, loop, exit
}

// walk follows the commands up to the first that ends or loops, and returns its index.
func (g *Group) walk(at int) (p passage, stop int) {
	for ; at < len(g.Commands); at++ {
		c, now := g.Commands[at], float64(len(p.entries)*g.hold())
		switch c.Op {
		case End, Jump:
			return p, at
		case Show:
			p.entries = append(p.entries, c.Operand)
		case Sound:
			hertz := anim.Param{Name: "hertz_offset", Int: 64 * int64(int32(c.Operand<<12)>>22)}
			p.events = append(p.events, anim.Event{Name: "sound", Start: now, ID: uint32(c.Operand & 0x3FF), Params: []anim.Param{hertz}})
		case Effect:
			mask := anim.Param{Name: "mask", Int: int64(c.Operand)}
			p.events = append(p.events, anim.Event{Name: "effect", Start: now, Params: []anim.Param{mask}})
		}
	}
	return p, at
}

func (g *Group) hold() int { return min(max(g.Hold, 1), 0xFF) }

// groupNames has five names a line.
var groupNames = strings.Fields(`
	panic idle1 idle2 idle3 idle_hurt
	idle_torch idle_rope idle_ledge fight_panic misc0
	misc1 misc2 misc3 misc4 turn_left
	turn_right turn_left_torch turn_right_torch run_forward run_backward
	walk_forward walk_forward_torch walk_backward walk_backward_torch step_left
	step_left_torch step_right step_right_torch shimmy_left_ledge shimmy_right_ledge
	run_torch fight_run jump_start jump_start_torch jump_right_start
	jump_right_start_torch jump_left_start jump_left_start_torch jump_torch jump_up
	jump_up_arms jump_forward_torch jump_forward jump_forward_arms jump_right
	jump_right_torch jump_left jump_left_torch jump_run_arms jump_backward
	jump_backward_torch jump_off_rope jump_off_rope_sword jump_draw_sword attack_jump_up
	attack_jump_forward fall fall_torch fall_up_arms fall_right
	fall_right_torch fall_left fall_left_torch fall_backward fall_backward_torch
	land land_torch land_right land_right_torch land_left
	land_left_torch land_backward land_backward_torch land_hurt land_death
	slide_forward slide_backward slide_forward_torch slide_backward_torch rope_panic
	rope_swing_forward rope_swing_back rope_up rope_down rope_grab
	rope_jump pull_up_ledge drop_off_ledge swing_ledge grab_ledge
	hand_plant_ledge draw_sword fight_forward fight_backward fight_circle_left
	fight_circle_right fight_turn_left fight_turn_right defend_low defend_right
	defend_left defend_high attack_1 attack_2 attack_3
	attack_thrust attack_lunge attack_1_end attack_2_end fight_disarm
	attack_low fight_jump_start fight_jump fight_fall fight_land
	fight_fall_attack fight_land_attack fight_hurt_1 fight_hurt_2 fight_hurt_front
	fight_hurt_back death_fight_stab death_fight_hard death_fight_stab_end death_fight_hard_end
	death_fight_front death_fight_back death_fight_front_end death_fight_back_end sheath_sword
	fight_land_right fight_land_left explore_hurt_1 explore_hurt_2 death_explore
	flask_panic draw_flask sheath_flask catch_spell charge_flask
	shoot_flask swim_idle swim_forward swim_backward pickup
	pull_lever_down pull_lever_up turn_lever_left turn_lever_right light_torch
	unlight_torch light_with_torch still talk1 talk2
	talk3 misc5 misc6 misc7 misc8
	misc9 misc10 misc11 misc12 misc13
	misc14 misc15 misc16 misc17
`)
