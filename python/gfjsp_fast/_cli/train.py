"""``gfjsp train``."""

import shlex
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gfjsp_fast import _io
from gfjsp_fast._cli import goals
from gfjsp_fast._cli.output import QuietOption, spare
from gfjsp_fast._cli.terminal import say
from gfjsp_fast._errors import InputError, within
from gfjsp_fast._goal_text import assignment, parse_goal
from gfjsp_fast._policy import TRAINING_STEPS

if TYPE_CHECKING:
    from gfjsp_fast.learn import CurvePoint


def train(
    out: Annotated[
        Path,
        typer.Option(
            metavar="POLICY",
            help="NAME.json. NAME.checkpoint.json and NAME.curve.png are written beside it.",
        ),
    ],
    shops: Annotated[
        list[str] | None,
        typer.Option(
            "--shop",
            metavar="INSTANCE",
            help="A shop to learn from; may be repeated. By default, generated shops.",
        ),
    ] = None,
    minimize: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="One objective. By default, many weightings of carbon and tardiness.",
            rich_help_panel="Goal",
        ),
    ] = None,
    weighted: goals.WeightedOption = None,
    scale: goals.ScaleOption = None,
    method: Annotated[str, typer.Option(metavar="NAME", help="ppo or a2c.")] = "ppo",
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="PARAMETER=VALUE", help="A hyperparameter; may be repeated."),
    ] = None,
    steps: Annotated[
        int, typer.Option(metavar="N", help="How many operations to dispatch in all.")
    ] = TRAINING_STEPS,
    seed: Annotated[int, typer.Option(metavar="N", help="For the shops and all draws.")] = 0,
    threads: Annotated[int, typer.Option(metavar="N", help="For torch.")] = 1,
    resume: Annotated[
        bool, typer.Option("--resume", help="Go on from the checkpoint of the same command.")
    ] = False,
    quiet: QuietOption = False,
) -> None:
    """Train a policy for pro-lns. Ctrl-C stops early and keeps a checkpoint."""
    try:
        from gfjsp_fast.learn import _methods, _train

        _train.require_libraries()
    except ModuleNotFoundError as error:
        raise InputError(str(error)) from None
    goal = parse_goal(minimize, weighted, scale, None, None, None)
    with within("--set"):
        parameters = dict(map(assignment, settings or ()))
    for shop in shops or ():
        spare(out, shop=shop)
    checkpoint, picture = _train.beside(out)
    with _advise_resuming(checkpoint), _watch(steps, quiet=quiet) as on_progress:
        curve = _train.train(
            out,
            shops=[_io.read(shop) for shop in shops] if shops else None,
            goals=goal,  # type: ignore[arg-type]  # These options cannot state any other kind.
            method=_methods.from_settings(method, parameters),
            steps=steps,
            seed=seed,
            threads=threads,
            resume=resume,
            note=shlex.join(["gfjsp", *sys.argv[1:]]),
            on_progress=on_progress,
        )
    best = min(curve, key=lambda point: point.cost)
    print(f"Trained for {curve[-1].steps:,} steps in {curve[-1].seconds:.0f} s.")
    print(f"Kept the policy of step {best.steps:,}: {_describe(best)}.")
    print(f"Wrote {out}, {checkpoint} and {picture}")


@contextmanager
def _advise_resuming(checkpoint: Path) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        if checkpoint.exists():
            say(f"Interrupted. Add --resume to the same command to go on from {checkpoint}.")
        raise


@contextmanager
def _watch(steps: int, *, quiet: bool) -> Iterator[Callable[[int, "CurvePoint"], None] | None]:
    """Yield a callback that shows a bar on a terminal, and elsewhere each point of the curve."""
    from rich import progress as bars
    from rich.console import Console

    columns = bars.BarColumn(), bars.TaskProgressColumn(), bars.TimeRemainingColumn()
    bar = bars.Progress(
        *columns,
        bars.TextColumn("{task.description}"),
        console=Console(stderr=True),
        transient=True,
    )
    task = bar.add_task("preparing", total=steps)

    def line(done: int, point: "CurvePoint") -> None:
        if done == point.steps:
            say(f"{point.seconds:6.0f} s {done:>10,} steps  {_describe(point)}")

    if quiet or not sys.stderr.isatty():
        yield None if quiet else line
        return
    with bar:
        yield lambda done, point: bar.update(task, completed=done, description=_describe(point))


def _describe(point: "CurvePoint") -> str:
    return f"validation cost {point.cost:.4f} (earliest completion: {point.rule_cost:.4f})"
