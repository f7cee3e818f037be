"""Training a policy, with checkpoints and a learning curve."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec

from gfjsp_fast import _arguments, _core
from gfjsp_fast._errors import InputError, within
from gfjsp_fast._io import files
from gfjsp_fast._policy import FEATURES, TRAINING_STEPS, Layer, Policy
from gfjsp_fast.learn._curve import draw_curve
from gfjsp_fast.learn._environment import Goals, ShopEnv, Shops
from gfjsp_fast.learn._extra import require
from gfjsp_fast.learn._lessons import Lessons
from gfjsp_fast.learn._methods import A2c, Ppo, resolve
from gfjsp_fast.learn._run import Checkpoint, CurvePoint, Setup, read_checkpoint

if TYPE_CHECKING:
    from gfjsp_fast.learn._agent import Agent

CURVE_POINTS = 30
MAX_ROLLOUT_BYTES = 4 << 30


def train(
    out: files.PathLike,
    *,
    shops: Shops | None = None,
    goals: Goals | None = None,
    method: str | Ppo | A2c = "ppo",
    steps: int = TRAINING_STEPS,
    seed: int = 0,
    threads: int = 1,
    resume: bool = False,
    note: str = "",
    on_progress: Callable[[int, CurvePoint], object] | None = None,
) -> tuple[CurvePoint, ...]:
    """Train a policy for ``pro-lns``.

    About thirty times in a run, and on Ctrl-C, the policy is judged and the files are written.

    Parameters
    ----------
    out
        The policy file, ``NAME.json``, which gets the best policy so far. Beside it go
        ``NAME.checkpoint.json`` and ``NAME.curve.png``.
    shops
        By default, 200 small generated shops with Singh and Gupta's powers and due dates, and
        larger ones held out to judge by. Shops that are given serve for both.
    goals
        By default, ten weightings of carbon and tardiness.
    method
        ``"ppo"``, ``"a2c"``, or a `Ppo` or `A2c` with other hyperparameters.
    steps
        How many operations to dispatch in all, rounded up to a whole update.
    seed
        For the shops, the first weights and every draw. It also seeds the global generators of
        `random`, NumPy and torch.
    threads
        For torch. More than one helps only wide networks.
    resume
        Go on from the checkpoint. All but `steps` and `threads` must be as they were.
    note
        Kept in the policy file.
    on_progress
        Called after each update, with the steps so far and the curve's last point.

    Returns
    -------
    tuple of CurvePoint
        The learning curve.
    """
    require_libraries()
    method, threads = resolve(method), _arguments.thread_count(threads)
    steps = _arguments.whole_number("steps", steps, 0)
    seed = _arguments.whole_number("seed", seed, 0, 2**31 - 1)
    files.check_output(out, [".json"])
    for path in beside(out):
        files.check_output(path, [path.suffix])
    lessons = Lessons(shops, goals, seed)
    setup = Setup(method, seed, lessons.digest())
    stored, picture = beside(out)
    checkpoint = read_checkpoint(stored, setup) if resume else None
    done = checkpoint.curve[-1].steps if checkpoint else 0
    environment = ShopEnv(lessons.shops, lessons.goals, shaped=True)
    _require_room(environment, method)

    from gfjsp_fast.learn._agent import Agent, torch_threads

    with torch_threads(threads):
        # A resumed run must not replay the episodes that it began with.
        agent = Agent(environment, method, (seed + done) % 2**31)
        journal = _Journal(Path(out), setup, lessons, agent, note)
        if checkpoint:
            with within(stored):
                journal.restore(checkpoint)

        def between_updates() -> None:
            if not journal.curve or agent.steps - journal.curve[-1].steps >= steps / CURVE_POINTS:
                journal.record()
            if on_progress:
                on_progress(agent.steps, journal.curve[-1])

        try:
            agent.learn(steps, between_updates)
        finally:
            journal.record()
            draw_curve(journal.curve, picture)
    return tuple(journal.curve)


def require_libraries() -> None:
    """Raise an `ImportError` that says how to install what training lacks."""
    require("torch", "stable_baselines3", "sb3_contrib")


def beside(out: files.PathLike) -> tuple[Path, Path]:
    """Return the paths of the checkpoint and the learning curve that go with a policy file."""
    folder, name = Path(out).parent, Path(out).stem
    return folder / f"{name}.checkpoint.json", folder / f"{name}.curve.png"


def _require_room(environment: ShopEnv, method: Ppo | A2c) -> None:
    needed = method.n_envs * method.n_steps * environment.observation_space.sample().nbytes
    if needed > MAX_ROLLOUT_BYTES:
        raise InputError(
            f"the observations of one update would take {needed / 2**30:.1f} GiB, and the limit "
            f"is {MAX_ROLLOUT_BYTES >> 30}; lower n_envs or n_steps, or train on smaller shops"
        )


class _Journal:
    """Judges the agent, remembers its best network, and writes the files."""

    def __init__(
        self, out: Path, setup: Setup, lessons: Lessons, agent: "Agent", note: str
    ) -> None:
        self.curve: list[CurvePoint] = []
        self._out, self._setup, self._lessons, self._agent = out, setup, lessons, agent
        self._note = note
        self._best: tuple[Layer, ...] = ()
        self._rule_cost = lessons.judge(Policy.earliest_completion().layers)
        self._began = time.perf_counter()

    def restore(self, checkpoint: Checkpoint) -> None:
        self._agent.restore(checkpoint.arrays, checkpoint.curve[-1].steps)
        self._lessons.judge(checkpoint.best)  # The core refuses layers that do not fit.
        self.curve, self._best = list(checkpoint.curve), checkpoint.best
        self._began -= checkpoint.curve[-1].seconds

    def record(self) -> None:
        if not self.curve or self._agent.steps > self.curve[-1].steps:
            layers = self._agent.layers()
            cost, seconds = self._lessons.judge(layers), time.perf_counter() - self._began
            if all(cost < point.cost for point in self.curve):
                self._best = layers
            self.curve.append(CurvePoint(self._agent.steps, seconds, cost, self._rule_cost))
        checkpoint = Checkpoint(self._setup, tuple(self.curve), self._best, self._agent.arrays())
        checkpoint.write(beside(self._out)[0])
        training = {
            "note": self._note,
            "package_version": _core.VERSION,
            **msgspec.structs.asdict(self._setup),
            "steps": self.curve[-1].steps,
            "kept": min(self.curve, key=lambda point: point.cost),
        }
        Policy(training=training, features=FEATURES, layers=self._best).write(self._out)
