"""The floater and its lines in a picture that moves by itself: SVG, since a Plotly animation waits for a click."""

import numpy as np

from mooring_core.arrays import Floats
from mooring_core.charts import theme
from mooring_core.charts.simulation import HEIGHT, shown_lines
from mooring_core.simulation.analysis import RunResult
from mooring_core.simulation.scene import Scene
from mooring_core.wording import round_step

LOOP_S = 14
_WIDTH, _MARGIN, _MOST_NODES, _MOST_SEGMENTS = 440, 24, 32, 48


def _moving(points: Floats, style: str) -> str:
    """A line that is lost fades where it last was."""
    gone = np.isnan(points[:, 0, 0])
    if gone.all():
        return ""
    points = np.where(gone[:, None, None], points[~gone][-1], points)
    frames = [" ".join(f"{x:.1f},{y:.1f}" for x, y in frame) for frame in points.tolist()]
    loop = f'dur="{LOOP_S}s" repeatCount="indefinite"'
    fading = f'<animate attributeName="opacity" values="{";".join(str(int(not g)) for g in gone)}" {loop}/>' * bool(
        gone.any()
    )
    moving = f'<animate attributeName="points" values="{";".join(frames)}" {loop}/>'
    return f'<polyline points="{frames[0]}" {style}>{moving}{fading}</polyline>'


def picture(result: RunResult, scene: Scene) -> str:
    """To scale, and cut off where the lines lie on the seabed."""
    top = max(max(stroke[..., 1].max() for stroke in scene.floater), 0.15 * scene.depth_m)
    scale = min(_WIDTH / (2 * scene.half_width_m), (HEIGHT - 1.5 * _MARGIN) / (top + scene.depth_m))
    middle, bed = scene.surface[0, :, 0].mean(), HEIGHT - _MARGIN

    def drawn(points: Floats) -> Floats:
        return (points - (middle, -scene.depth_m)) * (scale, -scale) + (_WIDTH / 2, bed)

    def stroke(colour: str, width: float) -> str:
        return f'fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round" stroke-linecap="round"'

    surface = drawn(scene.surface)
    colours = {place: theme.colour(turn) for turn, twins in enumerate(shown_lines(result).values()) for place in twins}
    surface[:, [0, -1], 0] = 0, _WIDTH
    corners = np.broadcast_to([(_WIDTH, bed), (0, bed)], (len(surface), 2, 2))
    parts = [_moving(np.concatenate([surface, corners], axis=1), f'fill="{theme.SKY}" fill-opacity="0.18"')]
    parts.append(f'<rect y="{bed}" width="{_WIDTH}" height="{_MARGIN}" fill="{theme.GREY}" fill-opacity="0.25"/>')
    for place, nodes in sorted(scene.lines, key=lambda line: line[0] in colours)[-_MOST_SEGMENTS:]:
        points = drawn(nodes)
        seen = np.flatnonzero((np.abs(points[..., 0] - _WIDTH / 2) < 0.6 * _WIDTH).any(axis=0))
        if len(seen):
            kept = np.linspace(max(seen[0] - 1, 0), min(seen[-1] + 1, nodes.shape[1] - 1), _MOST_NODES).round()
            parts.append(_moving(points[:, np.unique(kept.astype(int))], stroke(colours.get(place, theme.PALE), 2.5)))
    parts += [_moving(drawn(points), stroke(theme.GREY, 4)) for points in scene.floater[-_MOST_SEGMENTS:]]
    metres = round_step(_WIDTH / 4 / scale)
    parts.append(f'<path d="M8 {bed + 12}h{metres * scale:.1f}" {stroke(theme.GREY, 2)}/>')
    label = f'x="{14 + metres * scale:.0f}" y="{bed + 17}" fill="{theme.GREY}" font-size="14" font-family="sans-serif"'
    parts.append(f"<text {label}>{metres:g} m</text>")
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {HEIGHT}">{"".join(parts)}</svg>'
