"""Rigid placements in space."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Vector = Sequence[float] | Array
Point3 = tuple[float, float, float]

X: Point3 = (1.0, 0.0, 0.0)
Y: Point3 = (0.0, 1.0, 0.0)
Z: Point3 = (0.0, 0.0, 1.0)
ORIGIN: Point3 = (0.0, 0.0, 0.0)
_UNMOVED = np.eye(4)


def point3(vector: Vector) -> Point3:
    return (float(vector[0]), float(vector[1]), float(vector[2]))


def cross(first: Vector, second: Vector) -> Array:
    """Of two single vectors, for which numpy's takes ten times as long."""
    (ax, ay, az), (bx, by, bz) = point3(first), point3(second)
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def turned(vectors: Array, rows: Array) -> Array:
    """`vectors @ rows.T` as one product. Of an array of triangles, numpy would make one for each."""
    return (vectors.reshape(-1, 3) @ rows.T).reshape(vectors.shape)


def bounds_of(points: Array) -> Array:
    """The lowest and the highest corner of the box round some points. numpy is slow down a narrow array."""
    columns = np.ascontiguousarray(points.reshape(-1, points.shape[-1]).T)
    return np.array([columns.min(axis=1), columns.max(axis=1)])


def _unit(x: float, y: float, z: float) -> Point3:
    size = math.hypot(x, y, z)
    if size < 1e-12:
        raise ValueError("a direction has no length, or two directions that must differ are parallel")
    return (x / size, y / size, z / size)


def _matrix(*upper_rows: float) -> Array:
    return np.array((*upper_rows, 0.0, 0.0, 0.0, 1.0)).reshape(4, 4)


class Placement:
    """A rotation and a shift that take local coordinates to the parent's. `a @ b` applies b first."""

    __slots__ = ("matrix",)

    def __init__(self, matrix: Array | None = None) -> None:
        self.matrix: Array = np.eye(4) if matrix is None else matrix

    @staticmethod
    def at(x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Placement:
        matrix = _UNMOVED.copy()
        matrix[0, 3], matrix[1, 3], matrix[2, 3] = x, y, z
        return Placement(matrix)

    @staticmethod
    def frame(origin: Vector = ORIGIN, *, z: Vector = Z, x: Vector | None = None) -> Placement:
        """Local Z along `z`, and local X as near to `x` as a right angle allows (default: X, else Y)."""
        zx, zy, zz = _unit(*point3(z))
        hx, hy, hz = (X if abs(zx) < 0.9 else Y) if x is None else point3(x)
        along = hx * zx + hy * zy + hz * zz
        xx, xy, xz = _unit(hx - along * zx, hy - along * zy, hz - along * zz)
        yx, yy, yz = zy * xz - zz * xy, zz * xx - zx * xz, zx * xy - zy * xx
        ox, oy, oz = point3(origin)
        return Placement(_matrix(xx, yx, zx, ox, xy, yy, zy, oy, xz, yz, zz, oz))

    @staticmethod
    def turn(axis: Vector, degrees: float) -> Placement:
        """A right-handed turn about an axis through the origin."""
        x, y, z = _unit(*point3(axis))
        skew = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
        angle = math.radians(degrees)
        matrix = np.eye(4)
        matrix[:3, :3] += math.sin(angle) * skew + (1 - math.cos(angle)) * skew @ skew
        # Quarter turns must come out exact, or faces that should meet miss by 1e-16.
        matrix[np.abs(matrix) < 1e-15] = 0.0
        return Placement(matrix)

    @property
    def origin(self) -> Array:
        return self.matrix[:3, 3]

    @property
    def rotation(self) -> Array:
        return self.matrix[:3, :3]

    @property
    def axis(self) -> Array:
        """Local Z in the parent's coordinates."""
        return self.matrix[:3, 2]

    def inverse(self) -> Placement:
        (a, b, c, x), (d, e, f, y), (g, h, i, z), _ = self.matrix.tolist()
        u, v, w = -a * x - d * y - g * z, -b * x - e * y - h * z, -c * x - f * y - i * z
        return Placement(_matrix(a, d, g, u, b, e, h, v, c, f, i, w))

    def apply(self, points: Vector) -> Array:
        """One point, or an array of them, in the parent's coordinates."""
        points = np.asarray(points, dtype=float)
        if points.shape == (3,):
            return np.array(self.moved(points.tolist()))
        return turned(points, self.rotation) + self.origin

    def moved(self, point: Vector) -> Point3:
        """As `apply`, in plain numbers: for one point they take a fraction of numpy's time."""
        ((a, b, c, x), (d, e, f, y), (g, h, i, z), _), (u, v, w) = self.matrix.tolist(), point
        return (a * u + b * v + c * w + x, d * u + e * v + f * w + y, g * u + h * v + i * w + z)

    def turned(self, vector: Vector) -> Point3:
        """A direction in the parent's coordinates."""
        ((a, b, c, _), (d, e, f, _), (g, h, i, _), _), (u, v, w) = self.matrix.tolist(), vector
        return (a * u + b * v + c * w, d * u + e * v + f * w, g * u + h * v + i * w)

    def __matmul__(self, other: Placement) -> Placement:
        return Placement(self.matrix.dot(other.matrix))

    def _key(self) -> tuple[float, ...]:
        return tuple((self.matrix[:3] + 0.0).ravel().tolist())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Placement) and self.matrix[:3].tolist() == other.matrix[:3].tolist()

    def __hash__(self) -> int:
        return hash(tuple(self.matrix.ravel().tolist()))

    def __repr__(self) -> str:
        return f"Placement{self._key()}"


IDENTITY = Placement()
