"""What a policy is trained on, and the cases that it is judged by meanwhile."""

import hashlib
from collections.abc import Sequence
from itertools import cycle
from random import Random
from statistics import fmean

from gfjsp_fast._generate import generate
from gfjsp_fast._goal import Weighted
from gfjsp_fast._instance import Instance
from gfjsp_fast._policy import Layer
from gfjsp_fast._records import pack
from gfjsp_fast.learn._environment import Goals, Shops, checked_goals, checked_shops, new_episode

POOL = 200
JOBS = (10, 26)
MACHINES = (3, 7)
# Jobs and machines. Most are far larger than any in the pool, as a user's shops will be.
HELD_OUT = (
    *((30, 6), (20, 15), (60, 12), (15, 5), (50, 8)),
    *((40, 20), (100, 12), (60, 20), (80, 6), (30, 4)),
)

# One kg of CO2 against one unit of penalty, from tardiness alone to almost only carbon.
WEIGHTINGS = tuple(
    Weighted({"carbon": share, "tardiness": 1 - share}, {"carbon": 1, "tardiness": 1})
    for share in (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
)


class Lessons:
    """Shops and goals to learn from: the user's, or else generated ones of the paper's kind."""

    def __init__(self, shops: Shops | None, goals: Goals | None, seed: int) -> None:
        self.goals = WEIGHTINGS if goals is None else checked_goals(goals)
        if shops is None:
            rng = Random(seed)
            sizes = [(rng.randint(*JOBS), rng.randint(*MACHINES)) for _ in range(POOL)]
            self.shops, judged = _generated(rng, sizes), _generated(rng, HELD_OUT)
        else:
            self.shops = judged = checked_shops(shops)
        count = max(len(judged), len(self.goals))
        self._cases = list(zip(range(count), cycle(judged), cycle(self.goals)))

    def digest(self) -> str:
        """Return a hash that differs if any shop or goal does."""
        content = [shop.content_hash for shop in self.shops], self.goals
        return hashlib.sha256(pack(content)).hexdigest()

    def judge(self, layers: Sequence[Layer]) -> float:
        """Return the mean value of a policy's schedules, per operation and in typical costs."""
        network, costs = pack(layers), []
        for _, shop, goal in self._cases:
            episode = new_episode(shop, goal)
            episode.follow(network)
            costs.append(episode.cost / episode.cost_unit / shop.operation_count)
        return fmean(costs)


def _generated(rng: Random, sizes: Sequence[tuple[int, int]]) -> tuple[Instance, ...]:
    return tuple(
        generate("singh", jobs=jobs, machines=machines, seed=rng.getrandbits(63))
        for jobs, machines in sizes
    )
