"""What the screen says, and where. The top and the sides are used; the feet stay in view."""

from __future__ import annotations

import math

from vrgait.core.feet import SIDES, Side
from vrgait.core.world import Attempt, WorldState
from vrgait.render.cues import at_every_step
from vrgait.render.labels import INK, WHITE, Colour, Label, Line
from vrgait.render.surface import Size
from vrgait.render.words import Words

_GOLD: Colour = (1.0, 0.82, 0.3)
_GREEN: Colour = (0.0, 0.4, 0.3)
_AMBER: Colour = (1.0, 0.76, 0.28)
_PAPER: Colour = (1.0, 0.98, 0.93)
_ARROWS = {"left": "⬅", "right": "➡"}
_MARGIN = 0.025
_VERDICT_S, _STEP_VERDICT_S = 1.5, 1.0
_MOVING_MPS = 0.05
_PATIENCE_S = 0.6
_STREAK = 5  # successes in a row that earn a word of praise


class Missing:
    """Which feet to speak of as lost. It is slow to start and to stop, so that nothing flickers."""

    def __init__(self) -> None:
        self._seen_s = dict.fromkeys(SIDES, -math.inf)
        self._missed_s = dict.fromkeys(SIDES, -math.inf)

    def update(self, world: WorldState) -> list[Side]:
        for side in SIDES:
            if world.feet.foot(side).state != "lost":
                self._seen_s[side] = world.time_s
            elif world.time_s - self._seen_s[side] > _PATIENCE_S and world.phase == "walking":
                self._missed_s[side] = world.time_s
        return [side for side in SIDES if abs(world.time_s - self._missed_s[side]) < _PATIENCE_S]


def labels(world: WorldState, words: Words, size: Size, missing: list[Side]) -> list[Label]:
    half, height = size[0] / min(size) / 2, size[1] / min(size)
    widest = min(2 * half - 0.08, 1.4)
    if world.phase not in ("walking", "countdown"):
        return [_card(world, words, 0.04 + (height - 1) * 0.3, widest)]
    # Score and time go where there is room: beside the path's near end, or else in the sky.
    wide = half > 0.6
    corner, top = (height - 0.14, _MARGIN) if wide else (_MARGIN, 0.155)
    edge = min(half, 1.1) - _MARGIN
    found = [Label(((f"★ {world.score.points}", 0.062),), -edge, corner, -1, _GOLD)]
    column = _metronome(world, top)
    lines = _prompt(world, words)
    if world.phase == "countdown":  # one line, since the first obstacle is on its way
        count = max(math.ceil(world.phase_left_s or 0.0), 1)
        lines = ((f"{words['countdown']}:  {count}", 0.085),)
    elif world.phase_left_s is not None:
        found.append(Label(((_clock(world.phase_left_s), 0.062),), edge, corner, 1))
    if lines:
        column.append(Label(lines, 0.0, None if column else top, 0, INK, _PAPER, widest=widest))
    if missing:
        lost = words["lost_both" if len(missing) == 2 else f"lost_{missing[0]}"]
        column.append(Label(((lost, 0.05),), 0.0, None if column else top, widest=widest))
    return found + column + _verdicts(world, words, half, height)


def _clock(seconds: float) -> str:
    minutes, rest = divmod(max(math.ceil(seconds - 1e-6), 0), 60)
    return f"{minutes}:{rest:02d}"


def _prompt(world: WorldState, words: Words) -> tuple[Line, ...]:
    if world.prompt is None:
        return ()
    lines: list[Line] = []
    if world.prompt.key in words:
        lines.append((words[world.prompt.key], 0.058))
    if world.prompt.route:
        lines.append((" ".join(_ARROWS[side] for side in world.prompt.route), 0.1))
    return tuple(lines)


def _card(world: WorldState, words: Words, top: float, widest: float) -> Label:
    """The one large message while nobody is to walk."""
    lines: list[Line] = [(words[world.phase], 0.085)]
    # Whoever stops at these words while the belt still runs is carried off it.
    carried = world.phase != "standing" and world.belt_speed_mps > _MOVING_MPS
    if carried:
        lines.append((words["keep_walking"], 0.055))
    if world.phase == "standing":
        lines.append((words["standing_hint"], 0.055))
    elif world.phase == "paused":
        lines += _prompt(world, words)
    elif world.phase == "rest":
        if not carried:
            lines.append((words["rest_hint"], 0.055))
        if world.phase_left_s is not None:
            lines.append((_clock(world.phase_left_s), 0.13))
    else:
        lines += _summary(world, words)
    return Label(
        tuple(lines),
        0.0,
        top,
        ink=INK,
        plate=_PAPER,
        pad=(0.06, 0.03),
        least=(0.6, 0.0),
        widest=widest,
        radius=0.045,
    )


def _summary(world: WorldState, words: Words) -> list[Line]:
    """What was achieved. Misses are for the therapist's report, not for the patient's screen."""
    score = world.score
    lines: list[Line] = [(f"★ {score.points}", 0.12)] if score.points > 0 else []
    lines.append((f"{words['walked']}: {score.walked_m:.0f} m", 0.055))
    lines.append((f"{words['time']}: {_clock(round(score.walked_s))}", 0.055))
    if score.cleared:
        lines.append((f"{words['successes']}: {score.cleared}", 0.055))
    return lines


def _verdicts(world: WorldState, words: Words, half: float, height: float) -> list[Label]:
    """The latest verdict on each side. Sign, shape, lightness and word all tell it."""
    latest: dict[bool, Attempt] = {
        attempt.side == "left": attempt
        for attempt in world.feedback
        if attempt.outcome != "unscored"
    }
    found = []
    for on_left, attempt in latest.items():
        age_s = max(world.time_s - attempt.time_s, 0.0)
        slight = at_every_step(attempt, world)
        left_s = (_STEP_VERDICT_S if slight else _VERDICT_S) - age_s
        opacity = min(1.0, 0.5 + age_s / 0.15, left_s / 0.4)
        if opacity <= 0:
            continue
        cleared = attempt.outcome == "cleared"
        sign, ink, plate = ("✔", WHITE, _GREEN) if cleared else ("✖", INK, _AMBER)
        lines: tuple[Line, ...] = ((sign, 0.065),)
        side = 0.12
        if not slight:
            lines, side = ((sign, 0.085), (_remark(attempt, world, words), 0.046)), 0.22
        found.append(
            Label(
                lines,
                min(0.46, half - 0.04 - side) * (-1 if on_left else 1),
                height - (0.52 if half > 0.6 else 1.15) - side / 2,
                1 if on_left else -1,
                ink,
                plate,
                opacity,
                least=(side, side),
                widest=max(min(0.4, half - 0.48), side + 0.025),
                radius=1.0 if cleared else 0.025,
                rim=0.008,
            )
        )
    return found


def _remark(attempt: Attempt, world: WorldState, words: Words) -> str:
    if attempt.outcome == "hit":
        return words["missed"]
    praised = world.score.streak > 0 and world.score.streak % _STREAK == 0
    return f"+{attempt.points}" if attempt.points and not praised else words["good"]


def _metronome(world: WorldState, top: float) -> list[Label]:
    """A bead that reaches an end of its track on each beat: a motion, never a flash."""
    if world.beat is None or world.next_beat_s is None or not world.beat_period_s:
        return []
    beats = world.beat + 1 - (world.next_beat_s - world.time_s) / world.beat_period_s
    swing = 2 * abs(beats % 2 - 1) - 1
    return [
        Label((), 0.0, top, least=(0.6, 0.085), radius=1.0),
        Label((), 0.2575 * swing, top + 0.008, plate=_GOLD, least=(0.069, 0.069), radius=1.0),
    ]
