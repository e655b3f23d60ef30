"""HTML and SVG from text and numbers. Any string is escaped unless it is an `Html`."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from html import escape
from typing import TypeAlias

Content: TypeAlias = "str | Iterable[Content] | None"

_VOID = frozenset({"img", "input", "meta", "link"})
_SOLVER_NOISE = 1e-6
_POWERS = str.maketrans("2346", "²³⁴⁶")


class Html(str):
    """Markup that is safe to put in a page as it is."""


def _text_of(content: Content) -> str:
    if isinstance(content, str):
        return content if isinstance(content, Html) else _escaped(content)
    return "" if content is None else "".join([each if type(each) is Html else _text_of(each) for each in content])


@lru_cache(maxsize=4096)
def _escaped(text: str) -> str:
    return escape(text, quote=False)


def joined(content: Content) -> Html:
    return Html(_text_of(content))


@cache
def _opening(selector: str) -> tuple[str, str]:
    name, *classes = selector.split(".")
    return name, name + (f' class="{" ".join(classes)}"' if classes else "")


def tag(selector: str, /, *children: Content, **attributes: str | float | None) -> Html:
    """An element. Classes follow its name after dots; an attribute that is None or False is left out.

    >>> tag("td.figure", "a < b", data_part='"x"', hidden=False)
    '<td class="figure" data-part="&quot;x&quot;">a &lt; b</td>'
    """
    name, opening = _opening(selector)
    for key, value in attributes.items():
        if value is not None and value is not False:
            opening += " " + key.replace("_", "-") + ("" if value is True else f'="{escape(str(value))}"')
    return Html(f"<{opening}>" if name in _VOID else f"<{opening}>{_text_of(children)}</{name}>")


def table(headings: Sequence[str], rows: Iterable[Sequence[Content]], total: Sequence[Content] = ()) -> Html:
    """A heading that starts with > is a column of numbers."""
    classes = [".number" if heading.startswith(">") else "" for heading in headings]

    def row(cell: str, cells: Sequence[Content]) -> Html:
        return tag("tr", (tag(cell + style, each) for style, each in zip(classes, cells, strict=True)))

    head = tag("thead", row("th", [heading.removeprefix(">") for heading in headings]))
    return tag("div.wide", tag("table", head, tag("tbody", (row("td", r) for r in rows), total and row("th", total))))


def section(anchor: str, title: str, *children: Content) -> Html:
    return tag("section", tag("h2", title), children, id=anchor)


def number(value: float) -> str:
    """Four significant figures, or all those before the point, in threes.

    >>> number(-0.123456), number(1234.5678), number(118000.4) == "118\N{NARROW NO-BREAK SPACE}000", number(4e-11)
    ('-0.1235', '1235', True, '0')
    """
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "∞" if value > 0 else "-∞"
    if 10_000 <= abs(value) < 1e12:
        return f"{value:,.0f}".replace(",", "\N{NARROW NO-BREAK SPACE}")
    return f"{value:.0f}" if 1000 <= abs(value) < 1e12 else f"{round(value, 9) + 0.0:.4g}"


def unit_text(unit: str) -> str:
    return "°" if unit == "deg" else re.sub(r"(?<=m)[2346]\b", lambda power: power[0].translate(_POWERS), unit)


def quantity(value: float, unit: str) -> str:
    """
    >>> quantity(12.5, "mm4"), quantity(30, "deg"), quantity(2, "")
    ('12.5 mm⁴', '30°', '2')
    """
    if unit in ("N", "N mm", "N/mm", "MPa") and abs(value) < _SOLVER_NOISE:
        value = 0.0
    return (number(value) + " " * (unit != "deg") + unit_text(unit)).rstrip()


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
