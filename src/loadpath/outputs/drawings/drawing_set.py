"""The drawings of a design, and their sheets."""

from collections.abc import Iterator

from loadpath.checks.outcome import Outcome
from loadpath.outputs.drawings.machine_subjects import BodyDrawing, MachineDrawing, body_drawings, machine_drawing
from loadpath.outputs.drawings.marks import Page
from loadpath.outputs.drawings.subjects import PartDrawing, part_drawing
from loadpath.parts.part import Process

Drawing = PartDrawing | BodyDrawing | MachineDrawing


def drawings_of(outcome: Outcome) -> Iterator[tuple[str, Drawing]]:
    """Each with the name of its part, or "" for the whole design."""
    if outcome.mechanism is not None:
        yield "", machine_drawing(outcome, outcome.mechanism)
        yield from (("", each) for each in body_drawings(outcome, outcome.mechanism))
    for item, quantity in outcome.items:
        if item.process != Process.BOUGHT:
            yield item.name, part_drawing(item, quantity, outcome)


def lay_out(drawing: Drawing) -> tuple[Page, ...]:
    # Imported here, as only the worker that draws has a use for them.
    from loadpath.outputs.drawings.machine_sheets import body_pages, machine_pages
    from loadpath.outputs.drawings.part_sheets import part_pages

    if isinstance(drawing, PartDrawing):
        return part_pages(drawing)
    return body_pages(drawing) if isinstance(drawing, BodyDrawing) else machine_pages(drawing)
