"""The log–log plot, by which to judge whether hazards are proportional."""

from matplotlib.figure import Figure

from survlib.figures import marks, scales
from survlib.figures.figure_type import FigureType
from survlib.figures.panels import left_margin, plot_area
from survlib.figures.scene import Scene
from survlib.figures.sheet import Sheet
from survlib.figures.style import FULL_WIDTH


def log_log(scene: Scene) -> Figure:
    """Under proportional hazards these curves keep a constant distance."""
    times, heights = (scene.values("log_log", column) for column in ("x", "estimate"))
    sheet = Sheet(FULL_WIDTH)
    y = scales.covering("log(−log survival)", min(heights, default=0), max(heights, default=0))
    left = left_margin(y)
    width = sheet.width - left - scales.LOG_OVERHANG
    title = f"{scene.time_scale().title}, log scale"
    x = scales.logarithmic(title, min(times, default=0), max(times, default=0), width)
    sheet.legend(left, scene.group_keys())
    sheet.y += 2
    axes = plot_area(sheet, x, y, left, width, height=36)
    for group in scene.groups:
        if (curve := scene.tables.curve("log_log", group)) is not None:
            marks.line(axes, curve, scene.pen(group), steps=True)
            if len(curve) == 1:  # a line needs two points
                axes.plot(curve["x"], curve["estimate"], "o", ms=2, color=scene.pen(group).colour)
    if not times:
        marks.notice(axes, "No curve lies between 0 and 100%")
    return sheet.finish()


FIGURES = {
    "log-log": FigureType(
        log_log, "Step curves of log(−log survival) against log time.", needs_groups=True
    )
}
