"""Draws words and signs on rounded plates, over the world."""

from __future__ import annotations

import importlib.util
from collections import OrderedDict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image as Pillow
from PIL import ImageDraw, ImageFont

from vrgait.core.arrays import Image
from vrgait.render.gl import Gpu
from vrgait.render.surface import Size

Colour = tuple[float, float, float]
Line = tuple[str, float]  # words, and the height of their type
INK: Colour = (0.07, 0.12, 0.17)
WHITE: Colour = (1.0, 1.0, 1.0)
_KEPT = 32  # lettered textures; the least recently used is dropped
_LEADING = 1.28


@dataclass(frozen=True, slots=True)
class Label:
    """Lengths are in units of the screen's shorter side; x runs from its middle, y from its top."""

    lines: tuple[Line, ...]
    x: float
    y: float | None  # of the top edge; None puts it under the label before
    align: float = 0.0  # -1 puts its left edge at x, 1 its right edge
    ink: Colour = WHITE
    plate: Colour = INK
    opacity: float = 1.0
    pad: tuple[float, float] = (0.03, 0.014)
    least: tuple[float, float] = (0.0, 0.0)  # the plate's smallest size
    widest: float = 0.9  # longer lines are wrapped
    radius: float = 0.028
    rim: float = 0.0


@lru_cache(maxsize=32)
def font(size_px: int) -> ImageFont.FreeTypeFont:
    """DejaVu Sans Bold, which comes with matplotlib; found without the cost of importing that."""
    spec = importlib.util.find_spec("matplotlib")
    assert spec is not None and spec.origin is not None
    path = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans-Bold.ttf"
    with path.open("rb") as file:
        return ImageFont.truetype(file, max(size_px, 4))


@lru_cache(maxsize=1024)
def can_letter(letter: str) -> bool:
    """Whether the font has it, or would draw its empty box."""
    return letter == " " or not np.array_equal(_row(letter, 16), _row("\uffff", 16))


def _wrapped(text: str, size_px: int, widest_px: int) -> list[tuple[str, int]]:
    """Rows of about equal length, in smaller type if one word is too long."""
    whole_px = font(size_px).getlength(text)
    if whole_px <= widest_px:
        return [(text, size_px)]
    longest_px = max(font(size_px).getlength(word) for word in text.split())
    if longest_px > widest_px and size_px > 4:
        return _wrapped(text, max(int(size_px * widest_px / longest_px), 4), widest_px)
    even_px = min(widest_px, 1.2 * whole_px / np.ceil(whole_px / widest_px))
    rows: list[str] = []
    for word in text.split():
        if rows and font(size_px).getlength(f"{rows[-1]} {word}") <= even_px:
            rows[-1] += f" {word}"
        else:
            rows.append(word)
    return [(row, size_px) for row in rows]


@lru_cache(maxsize=64)
def _row(text: str, size_px: int) -> Image:
    width = int(font(size_px).getlength(text)) + 4
    image = Pillow.new("L", (width, round(size_px * _LEADING) + 2))
    ImageDraw.Draw(image).text((2, size_px + 1), text, 255, font(size_px), anchor="ls")
    return np.asarray(image)


def lettering(lines: Iterable[tuple[str, int]], widest_px: int) -> Image:
    """Centred lines, each with its size in pixels, as a grey mask."""
    rows = [_row(*row) for text, size_px in lines for row in _wrapped(text, size_px, widest_px)]
    mask = np.zeros((sum(r.shape[0] for r in rows), max(r.shape[1] for r in rows)), np.uint8)
    top = 0
    for row in rows:
        left = (mask.shape[1] - row.shape[1]) // 2
        mask[top : top + row.shape[0], left : left + row.shape[1]] = row
        top += row.shape[0]
    return mask


class Labels:
    """Letters a label only when its words change."""

    def __init__(self, gpu: Gpu) -> None:
        self._gpu = gpu
        self._quad = gpu.quad("label")
        self._values = gpu.program("label")["label"]
        self._textures: OrderedDict[tuple[tuple[Line, ...], int, int], Any] = OrderedDict()

    def _texture(self, label: Label, unit_px: int) -> Any:
        widest_px = round((label.widest - 2 * label.pad[0]) * unit_px)
        key = (label.lines, unit_px, widest_px)
        if key not in self._textures:
            lines = [(text, round(size * unit_px)) for text, size in label.lines]
            mask = lettering(lines or [("", 4)], widest_px)
            self._textures[key] = self._gpu.texture(mask, mipmaps=False)
            if len(self._textures) > _KEPT:
                self._textures.popitem(last=False)[1].release()
        self._textures.move_to_end(key)
        return self._textures[key]

    def draw(self, labels: Iterable[Label], size: Size) -> None:
        unit_px, below_px = min(size), 0.0
        for label in labels:
            texture = self._texture(label, unit_px)
            width, height = (
                max(label.least[i] * unit_px, texture.size[i] + 2 * label.pad[i] * unit_px)
                if label.lines
                else label.least[i] * unit_px
                for i in (0, 1)
            )
            top = below_px if label.y is None else label.y * unit_px
            below_px = top + height + 0.014 * unit_px
            x, y = size[0] / 2 + label.x * unit_px - label.align * width / 2, top + height / 2
            # Lettering that starts on a whole pixel stays sharp.
            text = round(x - texture.width / 2), round(y - texture.height / 2), *texture.size
            radius = min(label.radius * unit_px, width / 2, height / 2)
            self._values.value = [
                (x, y, width / 2, height / 2),
                text,
                (*label.ink, radius),
                (*label.plate, label.opacity),
                (*size, label.rim * unit_px, 0.0),
            ]
            texture.use(0)
            self._gpu.draw(self._quad)
