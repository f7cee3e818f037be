"""Results and simulations as a notebook shows them: plain HTML that needs no script."""

from collections.abc import Sequence
from html import escape

from gfjsp_fast._display import front, palette, spread, words
from gfjsp_fast._display.clock import Clock
from gfjsp_fast._html import as_html
from gfjsp_fast._result import Result
from gfjsp_fast._schedule import pair
from gfjsp_fast._simulate import Simulation

_MOST_SCHEDULES = 15
_MOST_JOBS = 15
# The sketch is stored in the notebook, which should stay small.
_MOST_OPERATIONS = 1000
_MARGIN, _WIDTH, _LANE = 130, 600, 18


@as_html.register
def _result_html(result: Result) -> str:
    """Show the verdict, and the best schedule's values and a sketch of it, or a front's table."""
    size = len(result.schedules)
    heading = f"<b>{escape(result.instance or 'Result')}</b>: {words.count(size, 'schedule')}"
    if size > 1:
        rows = front.front_table(result, front.sample(result, _MOST_SCHEDULES))
        values, sketch = _table(rows[1:], rows[0]), ""
    else:
        values = _table(front.objective_table(result), ["objective", "value", "unit"])
        sketch = _sketch(result) if 0 < len(result.best.operations) <= _MOST_OPERATIONS else ""
    return f"<div><p>{heading}</p>{_facts(words.verdict(result))}{values}{sketch}</div>"


@as_html.register
def _simulation_html(simulation: Simulation) -> str:
    """Show the assumptions, the spread of each objective, and the jobs most likely to be late."""
    headings, *rows = spread.objective_table(simulation)
    risks = [(job, spread.chance(share)) for job, share in spread.risks(simulation)[:_MOST_JOBS]]
    late = _table(risks, ["job", "chance of being late"]) if risks else ""
    return f"<div>{_facts(spread.assumptions(simulation))}{_table(rows, headings)}{late}</div>"


def _facts(facts: Sequence[tuple[str, str]]) -> str:
    lines = (f"<b>{name}</b> {escape(text)}" for name, text in facts)
    return f"<p>{'<br>'.join(lines)}</p>"


def _table(rows: Sequence[Sequence[str]], headings: Sequence[str]) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(row("td", cells) for cells in rows)
    return f"<table><thead>{row('th', headings)}</thead><tbody>{body}</tbody></table>"


def _sketch(result: Result) -> str:
    rows = result.best.operations
    # A breakdown lists jobs and machines in the shop's order, which gives the figures' colours.
    listed = result.best.breakdown.get("energy")
    jobs = _numbered([*(listed.by_job if listed else ()), *(row.job for row in rows)])
    used = dict.fromkeys(row.machine for row in rows)
    lanes = _numbered([*(m for m in (listed.by_machine if listed else ()) if m in used), *used])
    end = max(pair(row.end)[1] for row in rows) or 1
    clock, scale = Clock(result.time_unit, result.start_time, end), _WIDTH / end
    bottom = _LANE * (len(lanes) + 1)
    shapes = [_text(_MARGIN - 6, _LANE * lane + 12, name, "end") for name, lane in lanes.items()]
    shapes.append(_text(_MARGIN, bottom - 4, clock.text(0), "start"))
    shapes.append(_text(_MARGIN + _WIDTH, bottom - 4, clock.text(end), "end"))
    for row in rows:
        spans = dict.fromkeys(zip(pair(row.start), pair(row.end), strict=True))
        height = (_LANE - 4) / len(spans)
        tip = escape(f"{row.job}: start {clock.text(row.start)}, end {clock.text(row.end)}")
        shapes += [
            f'<rect x="{_MARGIN + start * scale:.1f}" width="{(stop - start) * scale:.1f}" '
            f'y="{_LANE * lanes[row.machine] + track * height:g}" height="{height:g}" '
            f'fill="{palette.of_job(jobs[row.job])}" stroke="white" stroke-width=".5">'
            f"<title>{tip}</title></rect>"
            for track, (start, stop) in enumerate(spans)
        ]
    frame = f'viewBox="0 0 {_MARGIN + _WIDTH} {bottom}" style="max-width:{_MARGIN + _WIDTH}px"'
    return f'<svg {frame} font-size="11" fill="currentColor">{"".join(shapes)}</svg>'


def _numbered(names: list[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(dict.fromkeys(names))}


def _text(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(text)}</text>'
