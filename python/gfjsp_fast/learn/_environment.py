"""Singh and Gupta's decision process (2026, doi 10.3390/computers15050314, 3.2.1) for Gymnasium."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import gymnasium
import numpy as np
from numpy.typing import NDArray

from gfjsp_fast import _core
from gfjsp_fast._arguments import whole_number
from gfjsp_fast._check import require_instance
from gfjsp_fast._errors import InputError
from gfjsp_fast._goal import Goal, Weighted, objectives_of
from gfjsp_fast._instance import Instance
from gfjsp_fast._missing import warn_of_missing_data
from gfjsp_fast._policy import FEATURES
from gfjsp_fast._records import pack, unpack
from gfjsp_fast._schedule import Schedule
from gfjsp_fast._search import core_goal, with_scales

Observation: TypeAlias = NDArray[np.float32]
Shops: TypeAlias = Instance | Sequence[Instance]
Goals: TypeAlias = str | Weighted | Sequence[str | Weighted]


class ShopEnv(gymnasium.Env[Observation, int | np.integer[Any]]):
    """Builds a schedule by dispatching one operation at each step.

    Action ``job * width + option`` appends that job's next operation to the machine of that
    option. The observation has a row for each action, with the columns of `columns`. The first is
    1 where the action is allowed, and any other row is all zeros.

    Parameters
    ----------
    shops, goals
        One of each, or several: `reset` draws a shop and a goal. A goal is an objective's name or
        `Weighted`.
    shaped
        By default the rewards of an episode add up to minus the goal's value. A shaped reward is
        the fall in a forecast of that value, over the cost of a typical operation. It ranks a
        shop's schedules the same way, but comes as soon as a step does harm.

    Attributes
    ----------
    columns
        The names of an observation's columns.
    width
        The most options that any operation has.
    shop, goal
        Those of the current episode, the goal with all its scales.
    """

    columns = ("ready", *FEATURES)

    def __init__(self, shops: Shops, goals: Goals = "makespan", *, shaped: bool = False) -> None:
        self._shops, self._goals = checked_shops(shops), checked_goals(goals)
        for shop in self._shops:
            warn_of_missing_data(shop, {name for g in self._goals for name in objectives_of(g)})
        self._shaped, self._forecast = shaped, 0.0
        jobs = [job for shop in self._shops for job in shop.jobs]
        self.width = max(len(operation.options) for job in jobs for operation in job.operations)
        self._jobs = max(len(shop.jobs) for shop in self._shops)
        actions = self._jobs * self.width
        self.action_space = gymnasium.spaces.Discrete(actions)
        self.observation_space = gymnasium.spaces.Box(-1, 1, (actions, len(self.columns)))
        self._begin(self._shops[0], self._goals[0])

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """Start an empty schedule."""
        super().reset(seed=seed)
        shop, goal = self.np_random.integers((len(self._shops), len(self._goals)))
        return self._begin(self._shops[shop], self._goals[goal]), {}

    def step(
        self, action: int | np.integer[Any]
    ) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """Dispatch an operation.

        Gymnasium lets an agent pick any action, so one that is masked gives way to the next that
        is allowed, which ``info["replaced_by"]`` names. At the end, ``info["value"]`` is the goal's
        value.
        """
        if self._episode.is_over:
            raise InputError("the episode has ended; call reset() to start another")
        number = action[()] if isinstance(action, np.ndarray) else action
        taken = whole_number("action", number, 0, len(self._mask) - 1)
        info: dict[str, Any] = {}
        if not self._mask[taken]:
            taken = (taken + int(np.roll(self._mask, -taken).argmax())) % len(self._mask)
            info["replaced_by"] = taken
        reward = self._episode.step(*divmod(taken, self.width))
        if self._shaped:
            before, self._forecast = self._forecast, self._episode.forecast()
            reward = (before - self._forecast) / self._episode.cost_unit
        if over := self._episode.is_over:
            info["value"] = self._episode.cost
        return self._observe(), reward, over, False, info

    def action_masks(self) -> NDArray[np.bool_]:
        """Return which actions are allowed now."""
        return self._mask.copy()

    def schedule(self) -> Schedule:
        """Return the checked schedule of an episode that has ended."""
        return unpack(self._episode.schedule(), Schedule)

    def _begin(self, shop: Instance, goal: str | Weighted) -> Observation:
        self.shop, self.goal = shop, with_scales(shop, goal)
        self._episode = new_episode(shop, self.goal)
        self._forecast = self._episode.forecast() if self._shaped else 0.0
        return self._observe()

    def _observe(self) -> Observation:
        observation = self._episode.observe(self._jobs, self.width)
        self._mask = observation[:, 0] > 0
        return observation


def new_episode(shop: Instance, goal: Goal) -> _core.Episode:
    """Start an episode in the core."""
    return _core.Episode(shop._shop, pack(core_goal(with_scales(shop, goal))))


def checked_shops(shops: Shops) -> tuple[Instance, ...]:
    """Return one or more shops as a tuple."""
    listed = (
        tuple(shops) if isinstance(shops, Sequence) and not isinstance(shops, str) else (shops,)
    )
    if not listed:
        raise InputError("shops is empty; give at least one")
    for shop in listed:
        require_instance(shop)
    return listed


def checked_goals(goals: Goals) -> tuple[str | Weighted, ...]:
    """Return one or more goals as a tuple."""
    listed = (
        tuple(goals) if isinstance(goals, Sequence) and not isinstance(goals, str) else (goals,)
    )
    if not listed:
        raise InputError("goals is empty; give at least one")
    for goal in listed:
        objectives_of(goal)
        if not isinstance(goal, str | Weighted):
            raise InputError("a reward is one number, so the goal must be an objective or Weighted")
    return listed
