"""What a policy is trained on, and the cases that it is judged by meanwhile."""

import hashlib
from collections.abc import Sequence
from itertools import cycle
from random import Random
from statistics import fmean

from gfjsp_fast._goal import Weighted
from gfjsp_fast._policy import Layer
from gfjsp_fast._records import pack
from gfjsp_fast.learn._environment import Goals, Shops, checked_goals, checked_shops, new_episode
from gfjsp_fast.learn._pool import held_out_shops, training_shops

# One kg of CO2 against one unit of penalty, from tardiness alone to almost only carbon. The
# order is mixed so that the validation cases pair each kind of shop with low and high shares.
WEIGHTINGS = tuple(
    Weighted({"carbon": share, "tardiness": 1 - share}, {"carbon": 1, "tardiness": 1})
    for share in (0.5, 0.6, 0.2, 0.7, 0.8, 0.3, 0.0, 0.9, 0.4, 0.1)
)


class Lessons:
    """Shops and goals to learn from: the user's, or else generated ones of the paper's kind."""

    def __init__(self, shops: Shops | None, goals: Goals | None, seed: int) -> None:
        self.goals = WEIGHTINGS if goals is None else checked_goals(goals)
        if shops is None:
            rng = Random(seed)
            self.shops, judged = training_shops(rng), held_out_shops(rng)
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
