"""The record of a training run, and the checkpoint file that holds it."""

from pathlib import Path
from typing import Annotated

import msgspec

from gfjsp_fast._errors import InputError, within
from gfjsp_fast._io import documents, files
from gfjsp_fast._policy import Layer
from gfjsp_fast._records import Record
from gfjsp_fast.learn._methods import A2c, Ppo

FORMAT = documents.Format("gfjsp-checkpoint", 1)


class CurvePoint(Record, frozen=True):
    """How good the policy was at one moment of training.

    Attributes
    ----------
    steps, seconds
        Spent by then, over all resumptions.
    cost
        The mean value of its schedules on the validation cases, for each operation and in units
        of a typical operation's cost. Lower is better.
    rule_cost
        The same for the earliest-completion rule.
    """

    steps: Annotated[int, msgspec.Meta(ge=0)]
    seconds: float
    cost: float
    rule_cost: float


class Setup(Record, frozen=True):
    """All that must stay the same when a run is resumed."""

    method: Ppo | A2c
    seed: int
    shops_and_goals: str


class Checkpoint(Record, frozen=True):
    """A run as it stood at the last point of its curve.

    `best` is the scoring network of the lowest point. `arrays` are the latest networks and the
    optimizer's moments, in little-endian float32.
    """

    setup: Setup
    curve: Annotated[tuple[CurvePoint, ...], msgspec.Meta(min_length=1)]
    best: tuple[Layer, ...]
    arrays: dict[str, bytes]

    def write(self, path: Path) -> None:
        """Store the checkpoint."""
        files.write_bytes(path, documents.encode(self, FORMAT))


def read_checkpoint(path: Path, setup: Setup) -> Checkpoint:
    """Read the checkpoint of a run that had this setup."""
    if not path.exists():
        raise InputError(f"{path}: there is no such checkpoint to resume from")
    text = files.read_text(path)
    with within(path):
        checkpoint = documents.decode(text, FORMAT, Checkpoint)
        if (then := checkpoint.setup) != setup:
            raise InputError(
                f"setup: that run had {_difference(then, setup)}; resume with the same"
            )
    return checkpoint


def _difference(then: Setup, now: Setup) -> str:
    if then.method != now.method:
        return f"the method {then.method!r}"
    return f"the seed {then.seed}" if then.seed != now.seed else "other shops or goals"
