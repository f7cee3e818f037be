"""The files that are made from a study's runs."""

import base64
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import jinja2
import pandas as pd

from gfjsp_fast import _core
from gfjsp_fast._display import words
from gfjsp_fast._goal import Lexicographic, Weighted
from gfjsp_fast._io import files
from gfjsp_fast.plot import save
from gfjsp_fast.study._batch import Batch
from gfjsp_fast.study._output import collect, formats
from gfjsp_fast.study._output.comparison import Comparison
from gfjsp_fast.study._output.figures import Picture, pictures
from gfjsp_fast.study._output.tables import tables

_MOST_CAUSES = 5
_OPEN_ROWS, _MOST_ROWS = 30, 300
_PIXELS_PER_INCH = 96


class _Image(NamedTuple):
    name: str
    caption: str
    width: int
    png: str


class Section(NamedTuple):
    """One experiment's part of the summary."""

    name: str
    title: str
    scope: str
    failures: Sequence[str]
    tables: Sequence[formats.Printed]
    images: Sequence[_Image]


def write_runs(batch: Batch) -> tuple[pd.DataFrame, list[collect.Collected]]:
    """Write ``runs.csv`` and ``fronts.csv`` from whichever runs are finished."""
    collected = [collect.collect(each, batch.store) for each in batch.study.experiments]
    runs, fronts = collect.runs_table(collected), collect.fronts_table(collected)
    files.write_bytes(batch.folder / "runs.csv", formats.csv(runs))
    if fronts is not None:
        batch.made.write(Path("fronts.csv"), formats.csv(fronts))
    return runs, collected


def write_analysis(batch: Batch, collected: Sequence[collect.Collected]) -> list[Section]:
    """Write the tables, the figures and ``summary.html``."""
    sections = [_section(batch, Comparison(each)) for each in collected]
    templates = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    page = templates.from_string(
        Path(__file__).with_name("summary.html").read_text("utf-8")
    ).render(
        title=batch.study.title,
        sections=sections,
        version=_core.VERSION,
        open_rows=_OPEN_ROWS,
        most_rows=_MOST_ROWS,
    )
    batch.made.write(Path("summary.html"), page.encode())
    return sections


def _section(batch: Batch, comparison: Comparison) -> Section:
    name, printed, images = comparison.experiment.name, [], []
    if comparison.solved.any():
        made = tables(comparison)
        for table in made:
            printed.append(text := formats.Printed(table))
            forms = {"csv": formats.csv(table.rows), "md": text.markdown(), "tex": text.latex()}
            for suffix, content in forms.items():
                batch.made.write(Path("tables", name, f"{table.name}.{suffix}"), content)
        images = [_saved(batch, name, each) for each in pictures(comparison, made, batch.store)]
    title = comparison.experiment.title or name
    return Section(name, title, _scope(comparison), _failures(comparison), printed, images)


def _saved(batch: Batch, experiment: str, picture: Picture) -> _Image:
    figure = picture.ax.get_figure(root=True)
    assert figure
    for suffix in ("pdf", "png"):
        path = batch.made.claim(Path("figures", experiment, f"{picture.name}.{suffix}"))
        save(picture.ax, path)
        # The first drawing found the layout, which takes most of its time.
        figure.set_layout_engine("none")
    width = round(figure.get_figwidth() * _PIXELS_PER_INCH)
    return _Image(
        picture.name, picture.caption, width, base64.b64encode(path.read_bytes()).decode()
    )


def _scope(comparison: Comparison) -> str:
    runs, goal, experiment = comparison.runs, comparison.goal, comparison.experiment
    aim = words.aim(goal)
    # Scales and goals may differ from case to case.
    if isinstance(goal, Weighted | Lexicographic) and comparison.is_varied("case"):
        names = comparison.objectives
        aim = f"a weighted sum of {' and '.join(names)}"
        aim = aim if isinstance(goal, Weighted) else ", then ".join(names)
    parts = [words.count(runs[name].nunique(), name) for name in ("instance", "algorithm", "seed")]
    varied = f" Varied ({experiment.design}): {', '.join(experiment.factors)}."
    return (
        f"{words.count(len(runs), 'run')}: {', '.join(parts)}. Goal: {aim}."
        f"{varied if experiment.factors else ''}"
    )


def _failures(comparison: Comparison) -> list[str]:
    causes = comparison.runs[~comparison.solved].groupby(["algorithm", "error"]).size()
    commonest = causes.nlargest(_MOST_CAUSES).reset_index().itertuples(index=False)
    lines = [f"{words.count(n, 'run')} of {name} failed: {cause}" for name, cause, n in commonest]
    return lines + ["runs.csv has further causes."] * (len(causes) > _MOST_CAUSES)
