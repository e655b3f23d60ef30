"""The build's two writers of drawings: a DXF for each sheet, and one PDF of them all.

The rest of the package is imported on use, so that a build with nothing to do stays quick.
"""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from loadpath.checks.outcome import Outcome
from loadpath.outputs.files import save
from loadpath.runtime import store
from loadpath.runtime.keys import key_for
from loadpath.runtime.pool import Job

if TYPE_CHECKING:
    from loadpath.outputs.drawings.drawing_set import Drawing
    from loadpath.outputs.drawings.marks import Page

_SHEETS = "sheets of a drawing"


def each_drawing(outcome: Outcome, pose: Mapping[str, float] | None) -> list[tuple[str, Drawing]]:
    from loadpath.outputs.drawings.drawing_set import drawings_of

    return list(drawings_of(outcome))


def all_drawings(outcome: Outcome, pose: Mapping[str, float] | None) -> list[tuple[str, tuple[Drawing, ...]]]:
    drawings = tuple(drawing for _, drawing in each_drawing(outcome, pose))
    return [("", drawings)] if drawings else []


def _pages(drawing: Drawing) -> tuple[Page, ...]:
    """Cached, so that the PDF reuses the work done for the DXF."""
    from loadpath.outputs.drawings.drawing_set import lay_out

    return store.cached((_SHEETS, drawing), lambda: lay_out(drawing))


def _lay_out_new(drawing: Drawing) -> None:
    if not store.holds(key_for((_SHEETS, drawing))):
        _pages(drawing)


def lay_out_ahead(outcome: Outcome) -> list[Job]:
    return [Job(drawing.file_name, _lay_out_new, (drawing,)) for _, drawing in each_drawing(outcome, None)]


def write_dxf(drawing: Drawing, folder: Path) -> list[Path]:
    from loadpath.outputs.drawings.dxf_file import dxf_bytes

    return [
        save(folder, "drawings", drawing.file_name + f".sheet{number}" * (number > 1), ".dxf", dxf_bytes(page))
        for number, page in enumerate(_pages(drawing), 1)
    ]


def write_pdf(drawings: tuple[Drawing, ...], folder: Path) -> list[Path]:
    from loadpath.outputs.drawings.pdf_file import pdf_bytes

    document = pdf_bytes(drawings[0].office.design, [(each.title.name, _pages(each)) for each in drawings])
    return [save(folder, "", "drawings", ".pdf", document)]
