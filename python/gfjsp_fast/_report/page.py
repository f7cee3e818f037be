"""Turning sections into one HTML file."""

import base64
import gzip
from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from importlib.resources import files
from itertools import compress

import jinja2
import msgspec
from markupsafe import Markup
from msgspec.structs import replace
from plotly.offline import get_plotlyjs

from gfjsp_fast import _core
from gfjsp_fast._display import words
from gfjsp_fast._display.floor import Floor
from gfjsp_fast._instance import Instance
from gfjsp_fast._report.blocks import Entry, Note, Section, Table, View
from gfjsp_fast._result import Result

_SCRIPTS = ("clock.js", "gantt.js", "report.js")
# A section of more characters than this is stored packed, and unpacked as the page opens.
_MOST_INLINE = 1_000_000


def render(
    shop: Instance, result: Result, entries: Sequence[Entry], included: list[int], opening: int
) -> str:
    """Return the page, showing schedule `opening` and holding the `included` ones packed."""
    template = _templates().get_template("section.html")
    varying = [not isinstance(entry, Section) for entry in entries]

    def rendered(number: int, *, whole: bool) -> list[tuple[Section, str]]:
        view = View(result, number, Floor(shop, result.schedules[number]))
        wanted = entries if whole else compress(entries, varying)
        sections = (entry if isinstance(entry, Section) else entry(view) for entry in wanted)
        return [(section, template.render(section=section)) for section in sections]

    first = rendered(opening, whole=True)
    waiting = [
        own and len(html) > _MOST_INLINE for own, (_, html) in zip(varying, first, strict=True)
    ]
    packed = {k: _pack(rendered(k, whole=False)) for k in included if k != opening}
    if packed or any(waiting):
        packed[opening] = _pack(compress(first, varying))
    inline = (
        template.render(section=replace(section, blocks=[Note("Unpacking…")])) if waits else html
        for (section, html), waits in zip(first, waiting, strict=True)
    )
    page = _templates().get_template("page.html")
    return page.render(
        name=shop.name or "Schedule",
        subtitle=f"{words.size(shop)}. Goal: {words.aim(result.goal)}.",
        version=_core.VERSION,
        sections=[section for section, _ in first],
        content=Markup("".join(inline)),
        opening=opening,
        waiting=any(waiting),
        packed=packed,
        style=Markup(_asset("report.css")),
        plotly=Markup(get_plotlyjs()),
        script=Markup("\n".join(map(_asset, _SCRIPTS))),
    )


def _pack(sections: Iterable[tuple[Section, str]]) -> str:
    html = "".join(html for _, html in sections)
    return base64.b64encode(gzip.compress(html.encode(), 4, mtime=0)).decode()


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FunctionLoader(_asset),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    templates.filters["script_json"] = _script_json
    templates.filters["rows"] = _rows
    templates.filters["kind"] = lambda block: type(block).__name__
    return templates


def _asset(name: str) -> str:
    return (files("gfjsp_fast._report") / "assets" / name).read_text(encoding="utf-8")


def _rows(table: Table) -> Markup:
    """Write a table's body, which for a large shop takes too long cell by cell in the template."""
    lines = []
    for number, row in enumerate(table.rows):
        text = "".join(row)
        cells = map(escape, row) if "<" in text or "&" in text else row
        flag = ' class="flagged"' if number in table.flagged else ""
        swatch = f' style="--swatch:{escape(table.swatches[number])}"' if table.swatches else ""
        lines.append(f"<tr{flag}{swatch}><td>{'<td>'.join(cells)}")
    return Markup("".join(lines))


def _script_json(value: object) -> Markup:
    text = msgspec.json.encode(str(value) if isinstance(value, Markup) else value).decode()
    # Only these two can end the script element that holds the text, or keep it from ending.
    return Markup(text.replace("</", "<\\/").replace("<!", "\\u003c!"))
