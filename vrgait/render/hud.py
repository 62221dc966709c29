"""What the screen says, and where. The top and the sides are used; the feet stay in view."""

from __future__ import annotations

import math

from vrgait.core.feet import SIDES
from vrgait.core.world import Attempt, WorldState
from vrgait.render.labels import INK, WHITE, Colour, Label, Line
from vrgait.render.surface import Size
from vrgait.render.words import Words

_GOLD: Colour = (1.0, 0.82, 0.3)
_GREEN: Colour = (0.02, 0.38, 0.25)
_AMBER: Colour = (1.0, 0.76, 0.28)
_PAPER: Colour = (1.0, 0.98, 0.93)
_ARROWS = {"left": "⬅", "right": "➡"}
_MARGIN = 0.025
_VERDICT_S = 1.4
_STREAK = 5  # successes in a row that earn a word of praise


def labels(world: WorldState, words: Words, size: Size) -> list[Label]:
    half, height = size[0] / min(size) / 2, size[1] / min(size)
    if world.phase != "walking":
        top = 0.05 + (height - 1) * 0.3
        return [_card(world, words, top, min(2 * half - 0.08, 1.25)), *_lost(world, words)]
    found = [Label(((f"★ {world.score.points}", 0.062),), _MARGIN - half, _MARGIN, -1, _GOLD)]
    if world.phase_left_s is not None:
        found.append(Label(((_clock(world.phase_left_s), 0.062),), half - _MARGIN, _MARGIN, 1))
    # The middle column: between the corners where there is room, and otherwise under them.
    top, widest = (_MARGIN, min(2 * half - 0.76, 1.3)) if half > 0.8 else (0.155, 2 * half - 0.1)
    if lines := _prompt(world, words):
        found.append(Label(lines, 0.0, top, ink=INK, plate=_PAPER, widest=widest))
        found += _lost(world, words)
    else:
        found += _lost(world, words, top)
    return found + _verdicts(world, words, half, height) + _metronome(world, height)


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
        lines.append((" ".join(_ARROWS[side] for side in world.prompt.route), 0.11))
    return tuple(lines)


def _card(world: WorldState, words: Words, top: float, widest: float) -> Label:
    """The one large message of every phase but walking."""
    lines: list[Line] = [(words[world.phase], 0.085)]
    told = _prompt(world, words) if world.prompt and world.prompt.key != world.phase else ()
    if world.phase == "standing":
        lines += told or [(words["standing_hint"], 0.055)]
    elif world.phase == "countdown":
        lines += [*told, (str(max(math.ceil(world.phase_left_s or 0.0), 1)), 0.17)]
    elif world.phase == "paused":
        lines += told
    elif world.phase == "rest":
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


def _lost(world: WorldState, words: Words, top: float | None = None) -> list[Label]:
    lost = [side for side in SIDES if world.feet.foot(side).state == "lost"]
    if not lost or world.phase not in ("walking", "countdown"):
        return []
    key = "lost_both" if len(lost) == 2 else f"lost_{lost[0]}"
    return [Label(((words[key], 0.05),), 0.0, top)]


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
        opacity = min(1.0, 0.5 + age_s / 0.15, (_VERDICT_S - age_s) / 0.35)
        if opacity <= 0:
            continue
        if attempt.outcome == "cleared":
            praised = world.score.streak > 0 and world.score.streak % _STREAK == 0
            word = f"+{attempt.points}" if attempt.points and not praised else words["good"]
            sign, ink, plate, radius = "✔", WHITE, _GREEN, 0.13
        else:
            word, sign, ink, plate, radius = words["missed"], "✖", INK, _AMBER, 0.02
        x = min(0.56, half - 0.16) * (-1 if on_left else 1)
        found.append(
            Label(
                ((sign, 0.1), (word, 0.048)),
                x,
                height - (0.6 if half > 0.6 else 0.95),
                ink=ink,
                plate=plate,
                opacity=opacity,
                pad=(0.03, 0.014),
                least=(0.24, 0.24),
                widest=0.36,
                radius=radius,
            )
        )
    return found


def _metronome(world: WorldState, height: float) -> list[Label]:
    """A bead that reaches an end of its track on each beat: a motion, never a flash."""
    if world.beat is None or world.next_beat_s is None or not world.beat_period_s:
        return []
    beats = world.beat + 1 - (world.next_beat_s - world.time_s) / world.beat_period_s
    swing = 2 * abs(beats % 2 - 1) - 1
    top = height - 0.075
    return [
        Label((), 0.0, top, least=(0.5, 0.06), radius=1.0),
        Label((), 0.22 * swing, top + 0.006, plate=_GOLD, least=(0.048, 0.048), radius=1.0),
    ]
