"""Turning sections into one HTML file."""

import base64
import gzip
from collections.abc import Sequence
from functools import cache
from importlib.resources import files

import jinja2
import msgspec
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from gfjsp_fast import _core
from gfjsp_fast._display import words
from gfjsp_fast._display.floor import Floor
from gfjsp_fast._instance import Instance
from gfjsp_fast._report.blocks import Entry, Section, View
from gfjsp_fast._result import Result

_SCRIPTS = ("clock.js", "gantt.js", "report.js")


def render(
    shop: Instance, result: Result, entries: Sequence[Entry], included: list[int], opening: int
) -> str:
    """Return the page, showing schedule `opening` and holding the `included` ones packed."""
    template = _templates().get_template("section.html")

    def sections(number: int) -> list[Section]:
        view = View(result, number, Floor(shop, result.schedules[number]))
        return [entry if isinstance(entry, Section) else entry(view) for entry in entries]

    def packed(number: int) -> str:
        own = (s for s, e in zip(sections(number), entries, strict=True) if s is not e)
        html = "".join(template.render(section=section) for section in own)
        return base64.b64encode(gzip.compress(html.encode(), 5, mtime=0)).decode()

    page = _templates().get_template("page.html")
    return page.render(
        name=shop.name or "Schedule",
        subtitle=f"{words.size(shop)}. Goal: {words.aim(result.goal)}.",
        version=_core.VERSION,
        sections=sections(opening),
        opening=opening,
        packed={number: packed(number) for number in included if len(included) > 1},
        style=Markup(_asset("report.css")),
        plotly=Markup(get_plotlyjs()),
        script=Markup("\n".join(map(_asset, _SCRIPTS))),
    )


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
    templates.filters["kind"] = lambda block: type(block).__name__
    return templates


def _asset(name: str) -> str:
    return (files("gfjsp_fast._report") / "assets" / name).read_text(encoding="utf-8")


def _script_json(value: object) -> Markup:
    # With no "<" in it, no name can end the script element that holds it.
    return Markup(msgspec.json.encode(value).decode().replace("<", "\\u003c"))
