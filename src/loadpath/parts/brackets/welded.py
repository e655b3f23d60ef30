"""What the welded brackets share: how they are made, and the check of their own welds."""

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np
from pydantic import Field

from loadpath.formulas.welds import fillet_stress, line_force, weld_group
from loadpath.geometry.placement import Array, Placement
from loadpath.geometry.profile import Bounds, Point2
from loadpath.inputs.quantities import Length
from loadpath.parts.part import Part, Process
from loadpath.parts.refusals import refuse
from loadpath.records.loads import Contact, FreeBody
from loadpath.records.verdict import Check, Safety

if TYPE_CHECKING:
    from loadpath.parts.item import Item

Bead = tuple[Point2, Point2]


class Foot(NamedTuple):
    """The plate whose underside is the face `base`."""

    thickness: float
    parameter: str
    uprights: tuple[Bounds, ...]  # where the other plates stand on it, in X and Y


class Welded(Part):
    type_name: ClassVar[str] = "bracket"

    weld: Length | None = Field(
        None, ge=1, le=50, description="Throat of the fillets that join its plates; leave out if milled or printed"
    )

    @property
    def weld_leg(self) -> float:
        return (self.weld or 0.0) * math.sqrt(2)

    def processes(self) -> tuple[Process, ...]:
        return (Process.WELD,) if self.weld else (Process.MILL, Process.PRINT)

    def foot(self) -> Foot:
        raise NotImplementedError

    def require_bead(self, length: float) -> None:
        if self.weld and length <= 4 * self.weld:
            refuse("weld", f"is {self.weld:g} mm; keep it under a quarter of the shortest bead, {length / 4:.4g} mm")

    def weld_check(
        self,
        item: "Item",
        loads: FreeBody,
        safety: Safety,
        *,
        name: str,
        plane: Placement,
        beads: Sequence[Bead],
        thickness: float,
        share: Callable[[Contact], Array | float],
    ) -> Check:
        """The beads lie in `plane`. `share` is how much of a contact acts on the piece that they hold."""
        assert self.weld
        throat = self.weld
        ends = np.array(beads, dtype=float)
        runs = ends[:, 1] - ends[:, 0]
        runs /= np.hypot(*runs.T)[:, None]
        # A bead is not full size for one throat at each end.
        ends += np.stack([runs, -runs], axis=1) * throat
        group = weld_group(beads=ends.tolist())
        centre = plane.apply((*group.centroid, 0))
        force, moment = np.zeros((2, len(loads.samples), 3))
        for contact in loads.contacts:
            wrench = contact.wrench * np.reshape(share(contact), (-1, 1))
            force += wrench[:, :3]
            moment += wrench[:, 3:] + np.cross(contact.point - centre, wrench[:, :3])
        force, moment = force @ plane.rotation, moment @ plane.rotation
        stress = np.zeros(len(loads.samples))
        for bead, (x, y) in zip(ends, runs, strict=True):
            for point in bead:
                flow = line_force(group=group, point=tuple(point), force=force, moment=moment)
                along, across, normal = (flow @ np.array([[x, -y, 0], [y, x, 0], [0, 0, 1]])).T
                stress = np.maximum(stress, fillet_stress(along=along, across=across, normal=normal, throat=throat))
        strength = item.strength(thickness, welded=True)
        return loads.samples.worst(
            id=f"{loads.name}.{name}_weld",
            kind="weld",
            part=loads.name,
            title=f"Fillet welds of the {name.replace('_', ' ')}",
            demand=stress,
            capacity=strength / safety.on_yield,
            unit="MPa",
            formula="sqrt(sigma² + 3 tau_across² + 3 tau_along²) on the throat <= yield / n",
            terms={
                "F": (np.linalg.norm(force, axis=1), "N"),
                "M": (np.linalg.norm(moment, axis=1), "N mm"),
                "throat": (throat, "mm"),
                "length": (group.length, "mm"),
                "yield": (strength, "MPa"),
                "n": (safety.on_yield, ""),
            },
            source="Elastic weld group, with the welds as lines",
            fix=f"increase {item.parameter or 'weld'}",
        )
