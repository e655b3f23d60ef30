"""The visible and hidden edges of meshes, by clipping each edge against the triangles in front of it."""

import math
from collections.abc import Sequence
from functools import lru_cache, reduce
from typing import NamedTuple

import numpy as np
import shapely

from loadpath.geometry.mesh import arrays, distinct_rows, to_manifold
from loadpath.geometry.placement import Array, Placement, turned
from loadpath.geometry.solid import Solid
from loadpath.runtime.store import stored

_CREASE = math.radians(31)  # just over the widest angle between two chords of an arc
_TOUCH = 2e-5  # mm; a line this near the rim of a triangle is behind it
_BATCH = 30_000  # pairs of an edge and a triangle
_MANY = 2000  # triangles


class Wireframe(NamedTuple):
    """Triangles, and the edges where they fold."""

    corners: Array  # (triangles, 3, 3)
    normals: Array
    edges: Array  # (edges, 2, 3)
    beside: Array  # (edges, 2, 3): the normals on either side
    sharp: Array  # the others are drawn only where they are on the skyline,
    tangent: Array  # or, in a pictorial view, where a flat face runs into a round one
    owners: Array  # the number of each edge's solid
    deflection: float


class Projection(NamedTuple):
    """Straight pieces of line, as (pieces, 2, 2)."""

    visible: Array
    hidden: Array
    handles: dict[int, Array]  # for each solid, the middle of its longest visible edge, or else of a hidden one
    seen: dict[int, float]  # and the length that shows of that edge


@lru_cache(maxsize=512)
@stored
def wireframe(solid: Solid, deflection: float) -> Wireframe:
    # Simplifying takes out the films that a boolean leaves between faces that touch.
    vertices, faces = arrays(to_manifold(solid, deflection).as_original().simplify(1e-4))
    corners = vertices[faces]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.maximum(np.linalg.norm(normals, axis=1), 1e-30)
    normals /= areas[:, None]
    start, end = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    halves = np.lexsort((start < end, np.maximum(start, end), np.minimum(start, end))).reshape(-1, 2)
    edges, beside = vertices[np.column_stack([start[halves[:, 0]], end[halves[:, 0]]])], normals[halves // 3]
    fold = np.arccos(np.clip((beside[:, 0] * beside[:, 1]).sum(axis=1), -1, 1))
    # Two chords of an arc, each w wide and folded by an angle a, stand w a / 8 off it. More than that is a corner.
    widths = areas[halves // 3] / np.maximum(np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1, keepdims=True), 1e-30)
    narrow, wide = (np.sort(widths, axis=1) * fold[:, None] / (8 * deflection)).T
    sharp = (fold > _CREASE) | (narrow > 2) | ((wide > 2) & (fold > _CREASE / 2))
    kept = fold > 1e-4
    owners = np.zeros(kept.sum(), int)
    return Wireframe(corners, normals, edges[kept], beside[kept], sharp[kept], wide[kept] > 1.2, owners, deflection)


def assembled(pieces: Sequence[tuple[Solid, Placement]], deflection: float) -> Wireframe:
    placed = []
    for index, (solid, placement) in enumerate(pieces):
        own, turn = wireframe(solid, deflection), placement.rotation
        corners, edges = placement.apply(own.corners), placement.apply(own.edges)
        normals, beside = turned(own.normals, turn), turned(own.beside, turn)
        placed.append((corners, normals, edges, beside, own.sharp, own.tangent, own.owners + index))
    corners, normals, edges, beside, sharp, tangent, owners = map(np.concatenate, zip(*placed, strict=True))
    return Wireframe(corners, normals, edges, beside, sharp, tangent, owners, deflection)


def _union(starts: Array, ends: Array, gap: float) -> tuple[Array, Array]:
    """Of intervals on one line."""
    if not len(starts):
        return starts, ends
    order = np.argsort(starts, kind="stable")
    starts, reach = starts[order], np.maximum.accumulate(ends[order])
    first = np.flatnonzero(np.concatenate([[True], starts[1:] > reach[:-1] + gap]))
    return starts[first], reach[np.concatenate([first[1:] - 1, [-1]])]


def _without(kept: tuple[Array, Array], removed: tuple[Array, Array], least: float) -> tuple[Array, Array]:
    """One sorted set of separate intervals less another."""
    marks = np.sort(np.concatenate([*kept, *removed]))
    middles = (marks[:-1] + marks[1:]) / 2

    def within(intervals: tuple[Array, Array]) -> Array:
        return np.searchsorted(intervals[0], middles) > np.searchsorted(intervals[1], middles)

    left = within(kept) & ~within(removed) & (np.diff(marks) > least)
    return marks[:-1][left], marks[1:][left]


def _foremost(shapes: Array) -> Array:
    """The numbers of the edges or triangles that have no twin straight in front of them."""
    flat = np.round(shapes[:, :, :2] @ (1, 1j), 6)
    order = np.argsort(flat, axis=1)
    flat, depths = np.take_along_axis(flat, order, 1), np.take_along_axis(shapes[:, :, 2], order, 1)
    ranked = np.lexsort((-depths.sum(axis=1), *flat.real.T, *flat.imag.T))
    flat, depths = flat[ranked], depths[ranked]
    is_behind = (flat[1:] == flat[:-1]).all(axis=1) & (depths[1:] <= depths[:-1]).all(axis=1)
    return np.setdiff1d(ranked, ranked[1:][is_behind], assume_unique=True)


def _covered(edges: Array, corners: Array, normals: Array, clearance: float) -> tuple[Array, Array]:
    """The hidden stretches. Edge number n runs from 2 n to 2 n + 1."""
    if len(corners) < _MANY:
        return _behind(edges, corners, normals, clearance)
    # A few large triangles hide most edges whole, and those need no clipping against the rest.
    (x, y), (u, v) = ((corners[:, side, :2] - corners[:, 0, :2]).T for side in (1, 2))
    large, small = np.split(np.argsort(-np.abs(x * v - y * u), kind="stable"), [len(corners) // 16])
    starts, stops = _behind(edges, corners[large], normals[large], clearance)
    left = np.setdiff1d(np.arange(len(edges)), starts[stops - starts >= 1] // 2)
    more = _behind(edges[left], corners[small], normals[small], clearance)
    among_left = (more[0] // 2).astype(int)
    renumbered = 2 * (left[among_left] - among_left)
    return _union(np.append(starts, more[0] + renumbered), np.append(stops, more[1] + renumbered), 1e-7)


def _behind(edges: Array, corners: Array, normals: Array, clearance: float) -> tuple[Array, Array]:
    # Most triangles are slivers, whose long sides rule out the most edges, so those come first.
    shortest = np.abs(np.roll(corners[:, :, :2], -1, axis=1) - corners[:, :, :2]).sum(axis=2).argmin(axis=1)
    corners = corners[np.arange(len(corners))[:, None], (shortest[:, None] + (1, 2, 3)) % 3]
    sides = np.roll(corners[:, :, :2], -1, axis=1) - corners[:, :, :2]
    inwards = sides[:, :, ::-1] * (-1, 1) / np.maximum(np.linalg.norm(sides, axis=2, keepdims=True), 1e-30)
    # Each triangle hides what lies inside four planes: its three sides, and its own.
    planes = np.zeros((4, 4, len(corners)))
    planes[:3, :2] = inwards.transpose(1, 2, 0)
    planes[:3, 3] = _TOUCH - (inwards * corners[:, :, :2]).sum(axis=2).T
    planes[3, :3] = -normals.T
    planes[3, 3] = (normals * corners[:, 0]).sum(axis=1) - clearance * normals[:, 2] - _TOUCH
    low, high = (reduce(pick, corners.swapaxes(0, 1)) for pick in (np.minimum, np.maximum))
    tree = shapely.STRtree(shapely.box(*(low[:, :2] - _TOUCH).T, *(high[:, :2] + _TOUCH).T))
    pairs = tree.query(shapely.linestrings(edges[:, :, :2]))
    nearest, farthest = high[:, 2].copy(), np.minimum(edges[:, 0, 2], edges[:, 1, 2]) + clearance
    pairs = pairs.compress(nearest.take(pairs[1]) > farthest.take(pairs[0]), axis=1)
    ends, planes = np.insert(edges, 3, 1.0, axis=2), np.ascontiguousarray(planes.swapaxes(1, 2))
    found = []
    for edge, triangle in np.array_split(pairs, 1 + pairs.shape[1] // _BATCH, axis=1):
        for plane in planes:
            first, last = np.einsum("pec,pc->ep", ends.take(edge, axis=0), plane.take(triangle, axis=0))
            alive = np.flatnonzero((first >= 0) | (last >= 0))
            edge, triangle = edge[alive], triangle[alive]
        enter, leave = np.zeros(len(edge)), np.ones(len(edge))
        for plane in planes:
            first, last = np.einsum("pec,pc->ep", ends.take(edge, axis=0), plane.take(triangle, axis=0))
            with np.errstate(divide="ignore", invalid="ignore"):
                crossing = first / (first - last)
            enter = np.where(first < 0, np.maximum(enter, crossing), enter)
            leave = np.where(last < 0, np.minimum(leave, crossing), leave)
        found.append(((2 * edge + enter)[enter < leave], (2 * edge + leave)[enter < leave]))
    starts, stops = map(np.concatenate, zip(*found, strict=True))
    return _union(starts, stops, 1e-7)


def _pieces(edges: Array, intervals: tuple[Array, Array]) -> tuple[Array, Array]:
    edge = ((intervals[0] + intervals[1]) // 4).astype(int)
    shares = np.column_stack(intervals) - 2 * edge[:, None]
    return edge, edges[edge, :1, :2] + shares[:, :, None] * (edges[edge, 1:, :2] - edges[edge, :1, :2])


def _drawn_once(visible: Array, hidden: Array, least: float) -> tuple[Array, Array]:
    """Join the pieces that lie on one line, and take the visible ones out of the hidden."""
    pieces = np.concatenate([visible, hidden])
    along = pieces[:, 1] - pieces[:, 0]
    along /= np.maximum(np.linalg.norm(along, axis=1, keepdims=True), 1e-30)
    along *= np.where(along @ (1, 0.0123) < 0, -1, 1)[:, None]
    offsets = along[:, 0] * pieces[:, 0, 1] - along[:, 1] * pieces[:, 0, 0]
    keys = np.column_stack([np.round(along, 5), np.round(offsets + 1.23e-4, 3)]) + 0.0
    lines = distinct_rows(keys)[1]
    first = np.unique(lines, return_index=True)[1]
    origins, directions = pieces[first, 0], along[first]
    stations = np.sort(((pieces - origins[lines, None]) * directions[lines, None]).sum(axis=2), axis=1)
    stride = 4 * np.abs(stations).max() + 1
    starts, ends = (stations + stride * lines[:, None]).T
    count = len(visible)
    shown = _union(starts[:count], ends[:count], least)
    dashed = _without(_union(starts[count:], ends[count:], least), shown, least)

    def laid(intervals: tuple[Array, Array]) -> Array:
        on = np.round(intervals[0] / stride).astype(int)
        reach = np.column_stack(intervals) - stride * on[:, None]
        return origins[on, None] + reach[:, :, None] * directions[on, None]

    return laid(shown), laid(dashed)


def project(frame: Wireframe, axes: Array, *, hidden: bool = True) -> Projection:
    """axes: rows that point right, up, and towards the eye."""
    facing = (frame.beside.reshape(-1, 3) @ axes[2] > 1e-6).reshape(-1, 2)
    is_pictorial = np.abs(axes[2]).max() < 0.999
    drawn = frame.sharp | frame.tangent if is_pictorial else frame.sharp
    wanted = (facing[:, 0] != facing[:, 1]) | (drawn & (hidden | facing[:, 0] | facing[:, 1]))
    edges, owners = turned(frame.edges[wanted], axes), frame.owners[wanted]
    least = frame.deflection / 20
    long = np.linalg.norm(edges[:, 1, :2] - edges[:, 0, :2], axis=1) > least
    edges, owners = edges[long], owners[long]
    front = frame.normals @ axes[2] > 1e-6
    corners, normals = turned(frame.corners[front], axes), frame.normals[front] @ axes.T
    if not (hidden or is_pictorial):  # seen square on, most of a machine stands behind a copy of itself
        kept, hiding = np.sort(_foremost(edges)), _foremost(corners)
        edges, owners, corners, normals = edges[kept], owners[kept], corners[hiding], normals[hiding]
    covered = _covered(edges, corners, normals, frame.deflection)
    whole = 2.0 * np.arange(len(edges))
    edge, shown = _pieces(edges, _without((whole, whole + 1), covered, 1e-7))
    lengths = np.linalg.norm(shown[:, 1] - shown[:, 0], axis=1)
    order = np.argsort(lengths, kind="stable")
    last = len(owners) - 1 - np.unique(owners[::-1], return_index=True)[1]
    handles = dict(zip(owners[last].tolist(), edges[last, :, :2].mean(axis=1), strict=True))
    handles.update(zip(owners[edge[order]].tolist(), shown[order].mean(axis=1), strict=True))
    seen = dict(zip(owners[edge[order]].tolist(), lengths[order].tolist(), strict=True))
    behind = _pieces(edges, covered)[1] if hidden else shown[:0]
    behind = behind[np.linalg.norm(behind[:, 1] - behind[:, 0], axis=1) > least]
    return Projection(*_drawn_once(shown[lengths > least], behind, least), handles, seen)


def chains(pieces: Array) -> list[Array]:
    """The pieces joined end to end."""
    if not len(pieces):
        return []
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(np.round(pieces, 4))))
    points, chain = shapely.get_coordinates(merged, return_index=True)
    return np.split(points, np.flatnonzero(np.diff(chain)) + 1) if len(points) else []
