"""``gfjsp study``."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gfjsp_fast._cli.output import QuietOption
from gfjsp_fast._cli.terminal import INTERRUPTED, say
from gfjsp_fast._display import words

if TYPE_CHECKING:
    from gfjsp_fast.study._batch import Batch
    from gfjsp_fast.study._output.folder import Section

_SECONDS_BETWEEN_LINES = 10


def study(
    file: Annotated[Path, typer.Argument(metavar="STUDY.toml", help="What to run.")],
    out: Annotated[Path, typer.Option(metavar="FOLDER", help="For runs, tables and figures.")],
    cluster: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Send the runs to this Dask scheduler.")
    ] = None,
    cores: Annotated[
        int | None,
        typer.Option(metavar="N", help="The most threads in all; every core by default."),
    ] = None,
    retry: Annotated[bool, typer.Option("--retry", help="Repeat the runs that failed.")] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Only check the study and count its runs.")
    ] = False,
    quiet: QuietOption = False,
) -> None:
    """Run instances x algorithms x seeds x variations, and analyse them. Stored runs are reused."""
    from gfjsp_fast.study._batch import Batch
    from gfjsp_fast.study._run import complete

    batch = Batch(file, out, cluster=cluster, cores=cores, retry=retry)
    if dry_run:
        print(_outlook(batch))
        return
    if not quiet:
        say(_outlook(batch))
    try:
        with _watch(batch, quiet=quiet) as on_progress:
            _, sections = complete(batch, on_progress)
    except KeyboardInterrupt:
        say(f"Interrupted with {batch.due:,} runs to do. The same command goes on from here.")
        raise typer.Exit(INTERRUPTED) from None
    for section in sections:
        _show(section)
    print(f"Wrote {out / 'runs.csv'} and {out / 'summary.html'}")
    if any(section.failures for section in sections):
        say("warning: failed runs stay as they are until the study changes, or you give --retry")


def _outlook(batch: "Batch") -> str:
    seconds, unlimited = batch.budget()
    stored = batch.total - batch.due
    text = f"{words.count(batch.total, 'run')}: {stored:,} stored, {batch.due:,} to do."
    if seconds:
        text += f" Their time limits come to {words.number(seconds / 60, 3)} core minutes"
        text += f", and {unlimited:,} have none." if unlimited else "."
    return text


def _show(section: "Section") -> None:
    print(f"{section.title}. {section.scope}" if section.name else section.scope)
    for overview in section.tables[:1]:
        print("", *overview.grid(), "", sep="\n")
    for failure in section.failures:
        say(f"warning: {failure}")


@contextmanager
def _watch(batch: "Batch", *, quiet: bool) -> Iterator[Callable[[int, int], None] | None]:
    """Yield a callback that shows a bar on a terminal, and elsewhere a line now and then."""
    began = shown = time.monotonic()

    def line(done: int, total: int) -> None:
        nonlocal shown
        if done == total or time.monotonic() - shown >= _SECONDS_BETWEEN_LINES:
            shown = time.monotonic()
            say(f"{shown - began:6.0f} s  {done:,} of {total:,} runs")

    if quiet or not sys.stderr.isatty():
        yield None if quiet else line
        return
    from rich import progress as bars
    from rich.console import Console

    columns = *bars.Progress.get_default_columns(), bars.MofNCompleteColumn()
    with bars.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("running", total=batch.total, completed=batch.total - batch.due)
        yield lambda done, total: bar.update(
            task, completed=done, description="running" if done < total else "analysing"
        )
