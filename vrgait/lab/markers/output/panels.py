"""Small plots, three to a row, of values over the gait cycle."""

from __future__ import annotations

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from vrgait.gait.cycles import PERCENT
from vrgait.lab.markers.cycles import Curves
from vrgait.report import plots
from vrgait.report.page import Plot

_ROW_IN, _TITLE_IN, _BETWEEN_IN, _FOOT_IN = 1.35, 0.28, 0.55, 0.5


def panels(titles: Sequence[str], across: str) -> tuple[Figure, list[Axes]]:
    """The margins are fixed: fitting them would draw every figure twice."""
    rows = -(-len(titles) // 3)
    height_in = _TITLE_IN + rows * _ROW_IN + (rows - 1) * _BETWEEN_IN + _FOOT_IN
    sheet, all_axes = plots.figure(rows, 3, height_in)
    sheet.set_layout_engine(None)
    top, bottom = 1 - _TITLE_IN / height_in, _FOOT_IN / height_in
    sheet.subplots_adjust(0.07, bottom, 0.985, top, wspace=0.27, hspace=_BETWEEN_IN / _ROW_IN)
    for axes, title in zip(all_axes, titles, strict=False):
        axes.set_title(title, y=1)  # a given place need not be searched for
        axes.margins(x=0)
        axes.locator_params(nbins=5)
    for axes in all_axes[len(titles) :]:
        axes.remove()
    sheet.text(0.07, 0.08 / height_in, across, fontsize=9, color=plots.INK)
    return sheet, all_axes[: len(titles)]


def draw_curve(axes: Axes, curves: Curves, column: str, colour: str, label: str | None) -> None:
    """The mean, within a band of one SD."""
    mean, sd = curves[column]
    plots.band(axes, PERCENT, mean, mean - sd, mean + sd, colour, label)


def as_plot(sheet: Figure, caption: str) -> Plot:
    """With a legend of the first panel's lines, where they have labels."""
    lines, labels = sheet.axes[0].get_legend_handles_labels()
    if lines:
        style = {"frameon": False, "fontsize": 8, "borderaxespad": 0.2}
        sheet.legend(lines, labels, loc="lower right", ncols=len(lines), **style)
    return Plot(plots.svg(sheet), caption)
