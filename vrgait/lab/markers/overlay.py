"""The labelled markers, drawn into a picture."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import cv2
import numpy as np

from vrgait.core.arrays import Floats, Image, Texts

Watch = Callable[
    [Iterable[Any], str, int | None], Iterable[Any]
]  # passes items on, showing progress

_LONGEST_PX = 960
_INK = {"measured": (0, 230, 255), "bridged": (255, 90, 255), "inferred": (255, 220, 80)}
# Names that would lie on their neighbours are moved aside.
_NAME_PX = {"heel": (-38, 16), "mt5": (-12, 24), "ankle": (8, -10), "knee": (11, -2)}


def unwatched(items: Iterable[Any], _label: str, _total: int | None) -> Iterable[Any]:
    return items


def draw_markers(
    image: Image,
    names: Sequence[str],
    pixels: Floats,
    state: Texts,
    bones: Sequence[tuple[str, str]] = (),
) -> Image:
    """A copy, shrunk if large. A marker that was not measured has another colour, and says so."""
    scale = min(1.0, _LONGEST_PX / max(image.shape[:2]))
    picture = cv2.resize(image[..., :3], None, fx=scale, fy=scale)
    places = np.rint(np.nan_to_num(pixels) * scale).astype(int).tolist()
    shown = {
        n: (at, s) for n, at, s in zip(names, places, state.tolist(), strict=True) if s in _INK
    }
    for a, b in bones:
        if a in shown and b in shown:
            cv2.line(picture, shown[a][0], shown[b][0], (255, 255, 255), 1, cv2.LINE_AA)
    for name, ((x, y), origin) in shown.items():
        cv2.circle(picture, (x, y), 8, _INK[origin], 1, cv2.LINE_AA)
        dx, dy = _NAME_PX.get(name, (11, 6))
        words = name if origin == "measured" else f"{name} ({origin})"
        cv2.putText(picture, words, (x + dx, y + dy), cv2.FONT_HERSHEY_SIMPLEX, 0.4, _INK[origin])
    return picture
