"""Sheets as the pages of one PDF, with text that can be searched. It holds no date, so its bytes repeat."""

import io
import math
import zlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from loadpath.geometry.profile import Loop, Point2
from loadpath.outputs.drawings.lettering import CAP_HEIGHT, NARROWING, advance, font_path
from loadpath.outputs.drawings.marks import Curve, Line, Page, Pen, Text, flattened
from loadpath.runtime.store import stored

_POINTS = 72 / 25.4  # to the millimetre
_FONT = "/LPDRAW+DejaVuSans"


def _path(loop: Loop) -> Iterator[str]:
    """Each arc as cubic curves of a quarter turn at most."""
    segments = loop.segments()
    yield "{:.3f} {:.3f} m".format(*segments[0].start)
    for segment in segments:
        if abs(segment.bulge) < 1e-6:
            yield "{:.3f} {:.3f} l".format(*segment.end)
            continue
        count, centre = math.ceil(abs(segment.sweep) / (math.pi / 2) - 1e-9), complex(*segment.centre)
        step = segment.sweep / count
        handle, spoke = 4j / 3 * math.tan(step / 4), complex(*segment.start) - centre
        for _ in range(count):
            following = spoke * complex(math.cos(step), math.sin(step))
            points = (centre + each for each in (spoke * (1 + handle), following * (1 - handle), following))
            yield " ".join(f"{point.real:.3f} {point.imag:.3f}" for point in points) + " c"
            spoke = following
    yield "s"


class PdfPage(NamedTuple):
    """Its words are kept apart, since the whole file shares one font."""

    size: Point2
    lines: bytes  # compressed
    words: tuple[tuple[str, str], ...]  # each with the matrix that places it


def pdf_page(page: Page) -> PdfPage:
    steps, words = [f"{_POINTS:.6f} 0 0 {_POINTS:.6f} 0 0 cm 1 J 1 j"], []
    pen: Pen | None = None
    for mark in flattened(page.marks):
        if isinstance(mark, Text):
            size = mark.height / CAP_HEIGHT
            axes = (0, size * NARROWING, -size, 0) if mark.upright else (size * NARROWING, 0, 0, size)
            words.append((mark.text, " ".join(f"{each:.3f}" for each in (*axes, *mark.at))))
            continue
        if mark.pen is not pen:
            pen = mark.pen
            steps.append(f"{pen.width} w [{' '.join(map(str, pen.dashes))}] 0 d")
        if isinstance(mark, Curve):
            steps += _path(mark.loop)
        elif isinstance(mark, Line):
            template = "%.2f %.2f m" + " %.2f %.2f l" * (len(mark.points) - 1) + (" f" if mark.filled else " S")
            steps.append(template % tuple(mark.points.ravel().tolist()))
    return PdfPage(page.size, zlib.compress("\n".join([*steps, ""]).encode()), tuple(words))


def _lettering(page: PdfPage, codes: dict[int, str]) -> bytes:
    return "\n".join(f"BT /F 1 Tf {matrix} Tm <{text.translate(codes)}> Tj ET" for text, matrix in page.words).encode()


@stored
def _subset(characters: str) -> tuple[bytes, list[int]]:
    """The font with these characters alone, and the number of each one's glyph."""
    from fontTools import subset
    from fontTools.ttLib import TTFont

    points = [ord(character) for character in characters]
    options = subset.Options(hinting=False, notdef_outline=True, name_IDs=["*"])
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "MATH", "FFTM", "kern"]
    with TTFont(font_path(), lazy=True, recalcTimestamp=False) as font:
        cutter = subset.Subsetter(options)
        cutter.populate(unicodes=points)
        cutter.subset(font)
        names, stream = font.getBestCmap(), io.BytesIO()
        font.save(stream)
        return stream.getvalue(), [font.getGlyphID(names.get(point, ".notdef")) for point in points]


def _string(text: str) -> str:
    return f"<feff{text.encode('utf-16-be', 'replace').hex()}>"


class _Objects:
    def __init__(self) -> None:
        self.bodies: list[bytes] = []

    def add(self, body: str = "") -> str:
        self.bodies.append(body.encode())
        return f"{len(self.bodies)} 0 R"

    def fill(self, reference: str, body: str) -> None:
        self.bodies[int(reference.split()[0]) - 1] = body.encode()

    def stream(self, data: bytes, entries: str = "") -> str:
        return self.packed_stream(zlib.compress(data), entries)

    def packed_stream(self, packed: bytes, entries: str = "") -> str:
        reference = self.add(f"<</Length {len(packed)} /Filter /FlateDecode {entries}>>\nstream\n")
        self.bodies[-1] += packed + b"\nendstream"
        return reference

    def file(self, trailer: str) -> bytes:
        data, index = bytearray(b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n"), "0000000000 65535 f \n"
        for number, body in enumerate(self.bodies, 1):
            index += f"{len(data):010d} 00000 n \n"
            data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
        size = len(self.bodies) + 1
        end = f"xref\n0 {size}\n{index}trailer\n<</Size {size} {trailer}>>\nstartxref\n{len(data)}\n%%EOF\n"
        return bytes(data) + end.encode()


def _font(objects: _Objects, characters: str) -> str:
    """The characters' codes count from 1."""
    program, glyphs = _subset(characters)
    meanings = [
        f"1 beginbfchar <{code:04x}> <{each.encode('utf-16-be').hex()}> endbfchar"
        for code, each in enumerate(characters, 1)
    ]
    to_unicode = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap /CMapName /Text def /CMapType 2 def",
        "1 begincodespacerange <0000> <ffff> endcodespacerange",
        *meanings,
        "endcmap CMapName currentdict /CMap defineresource pop end end",
    ]
    descriptor = objects.add(
        f"<</Type /FontDescriptor /FontName {_FONT} /Flags 4 /FontBBox [-1021 -463 1794 1233] /ItalicAngle 0 "
        f"/Ascent 929 /Descent -236 /CapHeight 729 /StemV 80 "
        f"/FontFile2 {objects.stream(program, f'/Length1 {len(program)}')}>>"
    )
    widths = " ".join(f"{1000 * advance(character):.1f}" for character in characters)
    inner = objects.add(
        f"<</Type /Font /Subtype /CIDFontType2 /BaseFont {_FONT} /FontDescriptor {descriptor} /W [1 [{widths}]] "
        "/CIDSystemInfo <</Registry (Adobe) /Ordering (Identity) /Supplement 0>> "
        f"/CIDToGIDMap {objects.stream(np.array([0, *glyphs], dtype='>u2').tobytes())}>>"
    )
    return (
        f"<</Type /Font /Subtype /Type0 /BaseFont {_FONT} /Encoding /Identity-H /DescendantFonts [{inner}] "
        f"/ToUnicode {objects.stream(chr(10).join(to_unicode).encode())}>>"
    )


def pdf_bytes(title: str, drawings: Sequence[tuple[str, Sequence[PdfPage]]]) -> bytes:
    """Each named drawing gets a bookmark."""
    objects = _Objects()
    used = {text for _, pages in drawings for page in pages for text, _ in page.words}
    characters = "".join(sorted(set().union(*used)))
    codes = {ord(character): f"{number:04x}" for number, character in enumerate(characters, 1)}
    tree, font, outline = objects.add(), objects.add(), objects.add()
    bookmarks = [objects.add() for _ in drawings]
    leaves: list[str] = []
    for index, (name, pages) in enumerate(drawings):
        for page in pages:
            paper = " ".join(f"{side * _POINTS:.2f}" for side in page.size)
            contents = f"{objects.packed_stream(page.lines)} {objects.stream(_lettering(page, codes))}"
            entries = f"/Resources <</Font <</F {font}>>>> /Contents [{contents}]"
            leaves.append(objects.add(f"<</Type /Page /Parent {tree} /MediaBox [0 0 {paper}] {entries}>>"))
        links = [f"/Prev {bookmarks[index - 1]}"] * (index > 0) + [
            f"/Next {each}" for each in bookmarks[index + 1 :][:1]
        ]
        entries = f"/Title {_string(name)} /Parent {outline} /Dest [{leaves[-len(pages)]} /Fit]"
        objects.fill(bookmarks[index], f"<<{entries} {' '.join(links)}>>")
    objects.fill(tree, f"<</Type /Pages /Count {len(leaves)} /Kids [{' '.join(leaves)}]>>")
    objects.fill(outline, f"<</Type /Outlines /First {bookmarks[0]} /Last {bookmarks[-1]} /Count {len(bookmarks)}>>")
    objects.fill(font, _font(objects, characters))
    settings = "/ViewerPreferences <</PrintScaling /None>>"
    root = objects.add(f"<</Type /Catalog /Pages {tree} /Outlines {outline} {settings}>>")
    return objects.file(f"/Root {root} /Info {objects.add(f'<</Title {_string(title)} /Producer (loadpath)>>')}")
