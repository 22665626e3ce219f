"""The flow diagram, from the rows that were read to the subjects analysed in each group."""

from typing import NamedTuple

from matplotlib.figure import Figure

from survlib.figures.diagram import Diagram
from survlib.figures.figure_type import FigureType
from survlib.figures.scene import Scene
from survlib.figures.sheet import text_width
from survlib.figures.style import FULL_WIDTH, GREY, HALF_WIDTH
from survlib.methods.follow_up.figures_stages import Box, Stage, group_boxes, stages
from survlib.text import fonts

EDGE, PAD_ACROSS, PAD_DOWN = 0.5, 2.0, 1.0
GUTTER, DROP, BRANCH = 4.0, 4.0, 8.0  # between groups; a plain arrow; the arrow to a loss
WIDEST_STAGE, WIDEST_GROUP = 72.0, 52.0
MOST_ABREAST = 4  # even, so that the trunk can pass between the groups to a further row


class _Trunk(NamedTuple):
    """The line down the diagram, and the width of the stages' boxes that are centred on it."""

    x: float
    width: float


def flow(scene: Scene) -> Figure:
    found, groups = stages(scene.tables, scene.settings), group_boxes(scene.tables, scene.settings)
    sheet = Diagram(FULL_WIDTH if len(groups) > 1 else HALF_WIDTH)
    width = min(max(_natural_width(stage.kept) for stage in found), WIDEST_STAGE)
    if len(groups) < 2 and any(stage.lost for stage in found):
        width = min(width, WIDEST_GROUP)
        trunk = _Trunk(EDGE + width / 2, width)
    else:
        trunk = _Trunk(sheet.width / 2, width)
    for stage in found:
        if stage is not found[0]:
            _descend(sheet, trunk, stage)
        sheet.y += _boxed(sheet, trunk.x - width / 2, sheet.y, width, stage.kept)
    _groups(scene, sheet, trunk, groups)
    return sheet.finish()


def _descend(sheet: Diagram, trunk: _Trunk, stage: Stage) -> None:
    """Draw the arrow down to a stage, and to its right any that were lost on the way."""
    top, left = sheet.y, trunk.x + BRANCH
    if stage.lost:
        width = min(_natural_width(stage.lost), sheet.width - EDGE - left)
        height = _boxed(sheet, left, top + DROP / 2, width, stage.lost)
        middle = top + (DROP + height) / 2
        sheet.arrow((trunk.x, middle), (left, middle))
        sheet.y += height
    sheet.y += DROP
    sheet.arrow((trunk.x, top), (trunk.x, sheet.y))


def _groups(scene: Scene, sheet: Diagram, trunk: _Trunk, boxes: dict[str, Box]) -> None:
    """Hang the groups' boxes from the trunk, in rows."""
    names, abreast = list(boxes), min(len(boxes), MOST_ABREAST) or 1
    room = (sheet.width - 2 * EDGE + GUTTER) / abreast - GUTTER
    width = min(room, WIDEST_GROUP) if abreast > 1 else trunk.width
    middles = [trunk.x + (k - (abreast - 1) / 2) * (width + GUTTER) for k in range(abreast)]
    reached = sheet.y
    for first in range(0, len(names), abreast):
        row = dict(zip(names[first : first + abreast], middles, strict=False))
        bar = sheet.y + DROP / 2
        top, ends = bar + DROP, (trunk.x, *row.values())
        sheet.rule((trunk.x, reached), (trunk.x, bar))
        sheet.rule((min(ends), bar), (max(ends), bar))
        inner = width - 2 * PAD_ACROSS
        starts = {name: middle - inner / 2 for name, middle in row.items()}
        y = top + PAD_DOWN + 0.4
        y += max(
            sheet.paragraph(x, y, name, inner, weight=fonts.BOLD) for name, x in starts.items()
        )
        y += max(_write(sheet, x, y, inner, boxes[n], fonts.REGULAR) for n, x in starts.items())
        reached, sheet.y = bar, y + PAD_DOWN
        for name, middle in row.items():
            left = middle - width / 2
            sheet.arrow((middle, bar), (middle, top))
            sheet.box(left, top, width, sheet.y - top)
            if name in scene.groups:
                edge = ((left, top + 0.3), (left + width, top + 0.3))
                sheet.rule(*edge, colour=scene.pen(name).colour, width=2.2)


def _boxed(sheet: Diagram, left: float, top: float, width: float, box: Box) -> float:
    """Draw a box with its text, and return its height."""
    inside = (left + PAD_ACROSS, top + PAD_DOWN, width - 2 * PAD_ACROSS)
    height = _write(sheet, *inside, box, fonts.BOLD) + 2 * PAD_DOWN
    sheet.box(left, top, width, height)
    return height


def _write(sheet: Diagram, left: float, top: float, width: float, box: Box, weight: int) -> float:
    """Write a box's headline in this weight, its parts and its notes, and return their height."""
    y = top + sheet.paragraph(left, top, box.headline, width, weight=weight)
    indent = _parts_indent(box)
    for count, text in box.parts:
        sheet.text(left + indent - text_width(" "), y, f"{count:,}", ha="right")
        y += sheet.paragraph(left + indent, y, text, width - indent)
    for note in box.notes:
        y += sheet.paragraph(left, y, note, width, color=GREY)
    return y - top


def _parts_indent(box: Box) -> float:
    return PAD_ACROSS + max((text_width(f"{count:,} ") for count, _ in box.parts), default=0)


def _natural_width(box: Box) -> float:
    """The width at which none of a box's lines wraps."""
    widths = [text_width(box.headline, fonts.BOLD), *map(text_width, box.notes)]
    widths += [_parts_indent(box) + text_width(text) for _, text in box.parts]
    return max(widths) + 2 * PAD_ACROSS + 0.1


def _in_words(scene: Scene) -> str:
    def told(box: Box) -> str:
        parts = ", ".join(f"{count:,} {text}" for count, text in box.parts)
        return ". ".join((box.headline + (parts and f": {parts}"), *box.notes))

    found = stages(scene.tables, scene.settings)
    sentences = [told(box) for stage in found for box in (stage.lost, stage.kept) if box]
    groups = group_boxes(scene.tables, scene.settings)
    sentences += [f"In {name}, {told(box)}" for name, box in groups.items()]
    return f"A flow diagram. {'. '.join(sentences)}."


FIGURES = {"flow": FigureType(flow, _in_words, in_manuscript=True)}
