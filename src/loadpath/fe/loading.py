"""Loads as a few patterns that are solved once and then combined for every row."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from loadpath.fe.boundary import to_complex
from loadpath.fe.elements import POINTS, WEIGHTS, rigid_motions
from loadpath.fe.mesh import Mesh, shapes
from loadpath.fe.problem import POINT_SPREAD, Edge, Hole, Load, NoAnswer, Patch, Problem, Region, Whole
from loadpath.geometry.placement import Array

HARMONICS = np.arange(0, 26, 2)  # of a pin's pressure, besides the first, which carries the force
NEGLIGIBLE = 1e-5  # a pattern this much smaller than the largest is dropped
EDGE_CELLS = 16
FACE_CELLS = 8


class Cloud(NamedTuple):
    """A region as weighted points."""

    points: Array  # from the region's centre
    weights: Array  # sum to 1
    shapes: sparse.csr_matrix  # (points, nodes)

    @property
    def nodal_weights(self) -> Array:
        return self.shapes.T @ self.weights


def extent(region: Region, problem: Problem) -> float:
    """The region's longer side."""
    match region:
        case Patch():
            return max(math.hypot(*region.u), math.hypot(*region.v), POINT_SPREAD * problem.thickness)
        case Edge():
            return region.width
        case Hole():
            return region.diameter
    return math.sqrt(problem.profile.area)


def reduce_rows(problem: Problem) -> tuple[list[Array], Array]:
    """For each load its amounts (terms, patterns), and the mix (patterns, rows) that gives back the rows."""
    amounts = [load_terms(load) for load in problem.loads]
    scales = []
    for load, terms in zip(problem.loads, amounts, strict=True):
        scale = np.ones((len(terms), 1))
        scale[3:6] = min(extent(load.region, problem), 5 * problem.thickness)
        scales.append(scale)
    stacked = np.vstack(amounts) / np.vstack(scales)
    # Rows are scaled alike, so that a light case is kept as exactly as a heavy one.
    sizes = np.linalg.norm(stacked, axis=0)
    unit = stacked / np.where(sizes > 0, sizes, 1.0)
    # The triangle has the same left singular vectors, and a column for each term instead of each row.
    triangle = np.transpose(np.linalg.qr(unit[unit.any(axis=1)].T, mode="r"))
    directions, strengths, _ = np.linalg.svd(triangle, full_matrices=False)
    patterns = np.zeros((len(unit), int((strengths > NEGLIGIBLE * strengths[0]).sum())))
    patterns[unit.any(axis=1)] = directions[:, : patterns.shape[1]]
    splits = np.cumsum([len(terms) for terms in amounts])[:-1]
    return np.split(patterns * np.vstack(scales), splits), patterns.T @ stacked


def load_terms(load: Load) -> Array:
    """(terms, rows): the wrench and, for a pin, the even Fourier terms of its pressure.

    With a = angle from the force, max(cos a, 0) = cos(a) / 2 + 1 / pi - (2 / pi) sum cos(n pi / 2) cos(n a) / (n^2 - 1)
    over even n. Each term is linear in its own amount, though the whole is not linear in the force.
    """
    if not isinstance(load.region, Hole):
        return load.wrench.T
    force = to_complex(load.wrench[:, :2])
    sizes = -2 / np.pi * np.cos(HARMONICS * np.pi / 2) / (HARMONICS**2 - 1)
    sizes[0] = 1 / np.pi
    terms = 4 * np.abs(force) * sizes[:, None] * np.exp(1j * HARMONICS[:, None] * np.angle(force))
    return np.vstack([load.wrench.T, terms.real, terms.imag])


def nodal_loads(cloud: Cloud, amounts: Array, thickness: float) -> tuple[Array, Array]:
    """The loaded nodes and their loads (nodes, 5, patterns), statically equal to the wrench in `amounts`.

    The traction varies linearly over the region and through the thickness.
    """
    motions = rigid_motions(cloud.points)
    through = np.array([1, 1, 1, thickness**2 / 12, thickness**2 / 12])
    tractions = motions * (cloud.weights[:, None] * through)[..., None]
    if len(amounts) > 6:
        angles = np.angle(cloud.points)[:, None]
        pressures = np.hstack([2 * np.cos(angles), 2 * np.sin(angles), np.cos(HARMONICS * angles)])
        pressures = np.hstack([pressures, np.sin(HARMONICS * angles)]) * cloud.weights[:, None]
        radial = np.zeros((len(angles), 5, pressures.shape[1]))
        radial[:, 0], radial[:, 1] = pressures * np.cos(angles), pressures * np.sin(angles)
        tractions = np.concatenate([tractions, radial], axis=2)
    resultants = motions.reshape(-1, 6).T @ tractions.reshape(-1, tractions.shape[2])
    # The linear part takes whatever the pin's pressure leaves of the wrench.
    bearing = np.vstack([amounts[:2], amounts[6:]]) if len(amounts) > 6 else amounts[:0]
    linear = np.linalg.solve(resultants[:, :6], amounts[:6] - resultants[:, 6:] @ bearing)
    matrix, used = cloud.shapes, np.bincount(cloud.shapes.indices) > 0
    nodes, renumbered = np.flatnonzero(used), (np.cumsum(used) - 1)[matrix.indices]
    spread = sparse.csc_matrix((matrix.data, renumbered, matrix.indptr), shape=(len(nodes), len(motions)))
    unit = (spread @ tractions.reshape(len(motions), -1)).reshape(len(nodes), 5, -1)
    return nodes, unit @ np.vstack([linear, bearing])


def cloud_of(region: Region, mesh: Mesh, thickness: float) -> Cloud:
    if isinstance(region, Patch) and (cloud := _on_curve(region, mesh, POINT_SPREAD * thickness)):
        return cloud
    if isinstance(region, Edge | Hole):
        points, weights, nodes, values = _on_edges(region, mesh)
    else:
        points, weights, nodes, values = _on_face(region, mesh, thickness)
    used = weights > 0
    if not used.any():
        x, y = region.centre
        raise NoAnswer(f"the load at ({x:g}, {y:g}) misses the plate", "move it on to the plate")
    matrix = mesh.spreader(nodes[used], values[used])
    return Cloud(points[used] - complex(*region.centre), weights[used] / weights.sum(), matrix)


def load_line(patch: Patch, width: float) -> Array | None:
    """Points along a patch that is a long line or rim, from its centre."""
    u, v = complex(*patch.u), complex(*patch.v)
    if max(abs(u), abs(v)) < 8 * width:
        return None
    if not (u and v):
        return (u + v) * np.linspace(-0.5, 0.5, 65)
    if patch.rim and patch.round:
        angles = np.linspace(0, math.tau, 257)
        return (u * np.cos(angles) + v * np.sin(angles)) / 2
    if patch.rim:
        return np.interp(np.linspace(0, 4, 129), range(5), [u + v, v - u, -u - v, u - v, u + v]) / 2
    return None


def _on_curve(patch: Patch, mesh: Mesh, width: float) -> Cloud | None:
    """A long line or rim, sampled along its length: sampling by elements would blur it by a share of their size."""
    path = load_line(patch, width)
    if path is None:
        return None
    # Steps no longer than the band is wide, or small elements between two samples would go unnoticed.
    pieces = math.ceil(np.abs(np.diff(path)).max() / width)
    path = np.interp(np.linspace(0, len(path) - 1, (len(path) - 1) * pieces + 1), range(len(path)), path)
    centre, steps = complex(*patch.centre), np.diff(path)
    counts = np.ceil(6 * np.abs(steps) / mesh.size_near(centre + path[:-1] + steps / 2)).astype(int)
    steps = np.repeat(steps / counts, counts)
    points = path[0] + np.cumsum(steps) - steps / 2
    strands = (points + np.array([[-1j], [0], [1j]]) * steps / np.abs(steps) * width / 3).ravel()
    matrix, inside = mesh.probe(centre + strands)
    inside = inside.reshape(3, -1)
    inside[[0, 2]] = inside.all(axis=0)  # along the outline, keep the load on its line
    weights = (inside * np.abs(steps) / np.maximum(inside.sum(axis=0), 1)).ravel()
    used = weights > 0
    if inside[1].sum() < 0.2 * len(points):
        return None
    return Cloud(strands[used], weights[used] / weights.sum(), matrix[used])


def _overlap(offset: Array, cell: Array, width: Array | float) -> Array:
    """The share of a cell at `offset` that lies in a band of `width` about zero."""
    inside = np.minimum(offset + cell / 2, width / 2) - np.maximum(offset - cell / 2, -width / 2)
    return np.maximum(inside, 0) / cell


def _on_edges(region: Edge | Hole, mesh: Mesh) -> tuple[Array, Array, Array, Array]:
    edges = mesh.edges[np.isin(mesh.edge_segment, region.segments)]
    along = np.arange(2 * EDGE_CELLS + 1) / (2 * EDGE_CELLS)
    values = shapes(np.array([along, 0 * along]))[0][:, [0, 1, 3]]
    places = mesh.nodes[edges] @ values.T
    points, steps = places[:, 1::2].ravel(), np.diff(places[:, ::2], axis=1).ravel()
    weights = np.abs(steps)
    if isinstance(region, Edge):
        turn = complex(*region.along).conjugate()
        offsets = ((points - complex(*region.centre)) * turn).real
        weights = weights * _overlap(offsets, np.abs((steps * turn).real) + 1e-9, region.width)
    return points, weights, np.repeat(edges, EDGE_CELLS, axis=0), np.tile(values[1::2], (len(edges), 1))


@cache
def _fine_rule() -> tuple[Array, Array]:
    """Centroids and areas of the reference triangle's equal subdivisions."""
    cells = [(i + a, j + a) for a in (1 / 3, 2 / 3) for i in range(FACE_CELLS) for j in range(FACE_CELLS)]
    local = np.array([cell for cell in cells if sum(cell) < FACE_CELLS]).T / FACE_CELLS
    return local, np.full(local.shape[1], 0.5 / local.shape[1])


def _on_face(region: Patch | Whole, mesh: Mesh, thickness: float) -> tuple[Array, Array, Array, Array]:
    """Elements inside the region use their own quadrature; those that its border crosses are sampled finely."""
    share = np.ones(len(mesh.elements))
    if isinstance(region, Patch):
        share = coverage(region, mesh.centroids, 2 * mesh.sizes, thickness)
    pieces = []
    for chosen, (local, areas) in (
        (share > 1 - 1e-9, (POINTS, WEIGHTS)),
        ((share > 0) & (share <= 1 - 1e-9), _fine_rule()),
    ):
        values, slopes = shapes(local)
        nodes = mesh.elements[chosen]
        points = (mesh.nodes[nodes] @ values.T).ravel()
        weights = (np.abs(mesh.jacobians(slopes, chosen)[1]) * areas).ravel()
        if isinstance(region, Patch):
            weights *= coverage(region, points, np.repeat(mesh.sizes[chosen] / FACE_CELLS, len(areas)), thickness)
        pieces.append((points, weights, np.repeat(nodes, len(areas), axis=0), np.tile(values, (len(nodes), 1))))
    points, weights, nodes, values = (np.concatenate(column) for column in zip(*pieces, strict=True))
    return points, weights, nodes, values


def coverage(patch: Patch, points: Array, cells: Array, thickness: float) -> Array:
    """The share of a cell about each point that the patch covers."""
    least = POINT_SPREAD * thickness
    u, v = sorted((complex(*patch.u), complex(*patch.v)), key=abs, reverse=True)
    rounded = patch.round or abs(u) == 0
    u = u or complex(least)
    if abs((u.conjugate() * v).imag) < 1e-6 * abs(u) ** 2:
        u, v = u + math.copysign(1, (v / u).real) * v, 1j * u / abs(u) * least
    area, offsets = abs((u.conjugate() * v).imag), points - complex(*patch.centre)
    across = [(offsets * side.conjugate()).imag / abs(side) for side in (v, u)]
    widths = [max(area / abs(side), least) for side in (v, u)]

    def covered(grown: float) -> Array:
        first, second = (width + grown for width in widths)
        if min(first, second) <= 0:
            return np.zeros(len(points))
        if not rounded:
            return _overlap(across[0], cells, first) * _overlap(across[1], cells, second)
        distance = np.abs(offsets) + 1e-12
        diameter = distance / np.maximum(np.hypot(across[0] / first, across[1] / second), 1e-12 / first)
        return _overlap(distance, cells, diameter) * np.minimum(diameter / cells, 1)

    return np.maximum(covered(least) - covered(-least), 0) if patch.rim else covered(0)
