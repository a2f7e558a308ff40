package baev

import (
	"fmt"
	"slices"
	"strings"
)

// totkEvents holds the names of Tears of the Kingdom's events by kind. A name's index is its ID.
var totkEvents = [2][]string{
	Trigger: {
		"AtSound", "AttackCharge", "ObjThrow", "ObjGrab", "ObjPut", "WeaponDrawn", "WeaponHold", "Jump", "Break",
		"Face", "FaceTalk", "UpdateAtCol", "CrossFade", "EyeBlink", "EmitEffect", "OpenMessage", "Voice",
		"FireExtinguish", "GrabDelete", "StartFeedbackControl", "ParameterChange", "SheikahStoneGrab",
		"SheikahStonePut", "SheikahStoneGrabWaist", "SheikahStoneReturnWaist", "ResetBoneControl",
		"ResetWeatherChangedFlag", "ChangeSignal", "Flap", "UpdateHeartGauge", "Show", "RumbleControllerTrigger",
		"CameraReset", "FadeStart", "PlayerFace", "SpurKick", "ApproachStart", "NpcRitoTakeOff", "NpcRitoLanding",
		"ActivateWeaponAbility", "SheikahStoneGrabWaistRight", "ClimbEnd", "DecideAttackPos",
		"RequestZonauMaterial", "ActivateArmorAbility", "ChangableSprain", "DungeonGoronBossRestoreRLeg",
		"DungeonGoronBossRestoreLLeg", "SwordCancelStart",
	},
	Hold: {
		"AtCollision", "ShieldAtCollision", "Ragdoll", "JstAvdRec", "AcceptInput", "Guard", "AnmSeqCancel",
		"SwordCancel", "JumpCancel", "FailedCancel", "Trans", "Rotate", "NoChangeAS", "NoChangeFaceAS",
		"NoCurveInputAS", "Noise", "AwarenessScale", "WeaponBlur", "ReleaseStirrupL", "ReleaseStirrupR",
		"ReleaseReinsL", "ReleaseReinsR", "NoFaceControll", "EyelidControl", "ModelInvisible", "PredictionShoot",
		"IK", "AnmGroup", "FixedMoveDirection", "OffTgSensorFilter", "OffHelperBone", "SpecialBoneControl", "Sync",
		"OffCloth", "NoFeedbackControl", "ChanceAttackAfter", "ShapeChange", "NoAutoAim", "KeepBoneControlAngle",
		"FreeMoving", "Lie", "NoSeFloorContact", "Slip", "ChangeGround", "EffectOn", "WeaponBreakFinish",
		"NoLegBendOnHorse", "ChangeSeFloorContact", "PreAttack", "ReleaseWeapon", "RumbleControllerHold",
		"HeadEquipNoDisplay", "ChangeForm", "RemovePartial", "FloorContact", "AcceptOneTouchBond", "JustGuard",
		"NoSpurs", "BurstPeriod", "DungeonBossZoraFinVisible", "DungeonBossZoraSharkFinVisible", "LimitLookIK",
		"Dodge", "GetOffBack", "OverrideReaction", "NoWeaponAbility", "InvalidAutoHeadLookIK", "BowCharge",
		"Rolling", "WeaponInvisible", "YunboAccessoryVisible", "MogurudoWaitEating",
		"DungeonBossGoronBreakableRoot", "ZonauGolemEyeLightOn", "MogurudoVacuum", "ZonauGolemEnableZonauParts",
		"Showing", "FixPlayerLookPos", "ForbidRagdoll", "DrakeDisableTailRagdoll", "ChangeGlideAnm",
		"DisableHandIK", "InvalidChangeGlideAnm", "AttachmentVisibleOn", "Spraining", "DisableBoneModifier",
		"ForbidJustAvoid", "LadderStepSync", "FittingModelToSlope", "HasToSyncRiderAnm", "DisableAIScheduleLOD",
		"NoBlinkChangeFaceEmotion", "DisableGuard", "LookIKReturn", "GuardBreak", "FootIK", "BounceSuppressor",
		"DisableSpineIK", "DisableArmFaceEvent", "DisableIKTargetRotation",
	},
}

// KnownEvent returns the kind and ID that Tears of the Kingdom has for an
// event's name. Other games have lists of their own.
func KnownEvent(name string) (kind Kind, id uint32, ok bool) {
	for kind, names := range totkEvents {
		if id := slices.Index(names, name); id >= 0 {
			return Kind(kind), uint32(id), true
		}
	}
	return 0, 0, false
}

func isKnownEvent(name string) bool {
	_, _, ok := KnownEvent(name)
	return ok
}

// label is an event's name with the list that it belongs to.
type label struct {
	name string
	kind Kind
}

// catalog knows the IDs of events: those of one file, and then Tears of the
// Kingdom's if the file is of that game's version.
type catalog struct {
	ids   map[label]uint32
	order []label
	totk  bool
}

func newCatalog(version Version) *catalog {
	return &catalog{ids: map[label]uint32{}, totk: version == Version1}
}

// catalog lists the first ID that the archive has for each event.
func (a *Archive) catalog() *catalog {
	c := newCatalog(a.version())
	for _, set := range a.Sets {
		for _, e := range set.Events {
			if e.Kind <= Hold {
				c.add(label{e.Name, e.Kind}, e.ID)
			}
		}
	}
	return c
}

// add reports whether the label is new.
func (c *catalog) add(l label, id uint32) bool {
	_, had := c.ids[l]
	if !had {
		c.ids[l], c.order = id, append(c.order, l)
	}
	return !had
}

// find returns the first of the kinds in which a name is known, and its ID there.
func (c *catalog) find(name string, kinds ...Kind) (Kind, uint32, bool) {
	for _, kind := range kinds {
		if id, ok := c.ids[label{name, kind}]; ok {
			return kind, id, true
		}
	}
	if kind, id, ok := KnownEvent(name); ok && c.totk && slices.Contains(kinds, kind) {
		return kind, id, true
	}
	return kinds[0], 0, false
}

// kinds returns the kinds that an event's entries allow, the likeliest first.
func (e *Event) kinds() []Kind {
	switch triggers, holds := len(e.Triggers) > 0, len(e.Holds) > 0; {
	case triggers == holds:
		return []Kind{Hold, Trigger}
	case holds:
		return []Kind{Hold}
	}
	return []Kind{Trigger}
}

// whyNot says why find knows no ID for a name of a kind.
func (c *catalog) whyNot(name string, kind Kind) string {
	if other, _, ok := c.find(name, Trigger, Hold); ok {
		return fmt.Sprintf("the event %.60q is known as a %v, not as a %v", name, other, kind)
	}
	reason := fmt.Sprintf("the ID of the event %.60q is not known", name)
	if !c.totk {
		return reason + fmt.Sprintf(" (the built-in list is for version %v only)", Version1)
	}
	for _, known := range slices.Concat(totkEvents[:]...) {
		if strings.EqualFold(known, name) {
			return reason + fmt.Sprintf(" (did you mean %q?)", known)
		}
	}
	return reason
}
