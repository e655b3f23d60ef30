"""Orthographic views: what each one looks along, its lines, and how they stand beside each other."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from loadpath.geometry.placement import Array, Placement, Vector, X, Y, Z, bounds_of
from loadpath.geometry.profile import Bounds, Circle, Loop, Point2
from loadpath.outputs.drawings.hidden_lines import Projection, Wireframe, chains, project
from loadpath.outputs.drawings.marks import Curve, Figure, Line, Mark, Pen, scaled

GAP = 12.0  # mm between views
_APART = 0.7  # mm between two lines that can be told apart


def looking(right: Vector, towards_eye: Vector) -> Array:
    """Rows that point right, up, and towards the eye."""
    return Placement.frame(z=towards_eye, x=right).rotation.T


FRONT, ABOVE, ALONG_AXIS = looking(X, (0, -1, 0)), looking(X, Z), looking(Z, Y)
PICTORIAL = looking((0.82, 0.57, 0), (0.57, -0.82, 0.55))


def beside(main: Array, projection: str) -> Array:
    """The view that stands to the right of the main one."""
    return looking(main[2], -main[0]) if projection == "first" else looking(-main[2], main[0])


def over(main: Array) -> Array:
    """The view from over the main one: it stands under it in first angle, and above it in third."""
    return looking(main[0], main[1])


@dataclass(frozen=True, eq=False)
class View:
    """Lines at full size, in the view's own X and Y."""

    axes: Array
    bounds: Bounds
    lines: Projection | None = None
    loops: tuple[Loop, ...] = ()  # drawn exactly, instead of the lines
    tolerance: float = 1e-6

    @staticmethod
    def of(frame: Wireframe, axes: Array, *, hidden: bool = True, extent: Array | None = None) -> View:
        """extent: points that bound the shape more exactly than its mesh does."""
        points = (frame.corners.reshape(-1, 3) if extent is None else extent) @ axes[:2].T
        (left, bottom), (right, top) = bounds_of(points).tolist()
        lines = project(frame, axes, hidden=hidden)
        return View(axes, (left, bottom, right, top), lines, tolerance=2 * frame.deflection)

    @property
    def size(self) -> Point2:
        return (self.bounds[2] - self.bounds[0], self.bounds[3] - self.bounds[1])

    def place(self, point: Vector) -> Point2:
        x, y = (self.axes[:2] @ point).tolist()
        return (x, y)

    def direction(self, axis: int) -> tuple[str, int]:
        """The part's axis that runs along the view's X or Y, and whether it runs the same way."""
        along = int(np.abs(self.axes[axis]).argmax())
        return "XYZ"[along], round(self.axes[axis, along])

    @property
    def directions(self) -> str:
        (across, right), (upright, up) = self.direction(0), self.direction(1)
        return f"{across} {'right' if right > 0 else 'left'}, {upright} {'up' if up > 0 else 'down'}"

    @cached_property
    def pieces(self) -> Array:
        """Every line, as straight pieces."""
        if self.lines is not None:
            return np.concatenate([self.lines.visible, self.lines.hidden])
        rings = [loop.points(max(self.size) / 2000) for loop in self.loops]
        return np.concatenate([np.stack([ring, np.roll(ring, -1, axis=0)], axis=1) for ring in rings])

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.linestrings(self.pieces))

    def shows(self, point: Point2) -> bool:
        """Whether a line passes through a point."""
        return self.lines is None or bool(len(self._tree.query(shapely.Point(point), "dwithin", self.tolerance)))

    def foot(self, axis: int, value: float, side: int = -1) -> Point2:
        """Where an extension line starts: the drawn point with this coordinate that is nearest to one side."""
        points = self.pieces.reshape(-1, 2)
        misses = np.abs(points[:, axis] - value)
        on = points[misses <= misses.min() + 1e-3, 1 - axis]
        other = float(on.min() if side < 0 else on.max())
        return (other, value) if axis else (value, other)

    @cached_property
    def _visible(self) -> list[Array | Circle]:
        return [_as_circle(chain) for chain in chains(self.lines.visible)] if self.lines else []

    def _hidden(self, apart: float) -> list[Array | Circle]:
        """Without the lines that run so closely beside a visible one that they would only thicken it."""
        if self.lines is None or not len(self.lines.hidden):
            return []
        pieces, tree = self.lines.hidden, shapely.STRtree(shapely.linestrings(self.lines.visible))
        samples = pieces[:, :1] + np.array([[0.1], [0.5], [0.9]]) * (pieces[:, 1:] - pieces[:, :1])
        near = np.zeros(3 * len(pieces), dtype=bool)
        sample, other = tree.query(shapely.points(samples.reshape(-1, 2)), "dwithin", apart)
        own, others = (np.diff(each, axis=1)[:, 0] @ (1, 1j) for each in (pieces, self.lines.visible))
        near[sample[np.abs(np.sin(np.angle(own[sample // 3] / others[other]))) < 0.5]] = True
        return [_as_circle(chain) for chain in chains(pieces[~near.reshape(-1, 3).all(axis=1)])]

    @property
    def circles(self) -> list[Circle]:
        return [chain for chain in (*self._visible, *self._hidden(0.0)) if isinstance(chain, Circle)]

    def marks(self, scale: float, pen: Pen = Pen.VISIBLE) -> list[Mark]:
        marks: list[Mark] = [Curve(scaled(loop, scale), pen) for loop in self.loops]
        for own, found in ((Pen.HIDDEN, self._hidden(_APART / scale)), (pen, self._visible)):
            marks += [
                Curve(scaled(each, scale), own) if isinstance(each, Circle) else Line(each * scale, own)
                for each in found
            ]
        return marks


def _as_circle(chain: Array) -> Array | Circle:
    if len(chain) < 13 or (chain[0] != chain[-1]).any():
        return chain
    middle = chain.mean(axis=0)
    about = chain - middle
    centre = (
        middle + np.linalg.lstsq(np.column_stack([2 * about, np.ones(len(about))]), (about**2).sum(axis=1), None)[0][:2]
    )
    radii, chords = np.linalg.norm(chain - centre, axis=1), np.linalg.norm(np.diff(chain, axis=0), axis=1)
    if np.ptp(radii) > 1e-3 * radii.max() or chords.max() > 0.53 * radii.max():
        return chain
    return Circle((float(centre[0]), float(centre[1])), 2 * float(radii.max()))


def arranged_size(main: View, side: View | None, plan: View | None) -> Point2:
    return (main.size[0] + (side.size[0] if side else 0), main.size[1] + (plan.size[1] if plan else 0))


def arranged(figures: Sequence[Figure | None], projection: str) -> Figure:
    """The main view, the one beside it and the one from over it, all still in line."""
    whole, side, plan = figures
    assert whole is not None
    main = whole.bounds
    if side:
        whole = whole.joined(side.moved(main[2] + GAP - side.bounds[0], 0))
    if plan:
        clear = whole.bounds if side and plan.bounds[2] > main[2] + GAP / 2 else main
        shift = clear[1] - GAP - plan.bounds[3] if projection == "first" else clear[3] + GAP - plan.bounds[1]
        whole = whole.joined(plan.moved(0, shift))
    return whole
