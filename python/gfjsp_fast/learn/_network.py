"""The scoring network in torch, fitted into stable-baselines3's actor-critic policies."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import torch
from sb3_contrib.common.maskable.policies import MaskableActorCriticPolicy
from stable_baselines3.common.policies import ActorCriticPolicy
from torch import Tensor, nn

from gfjsp_fast._policy import FEATURES, Layer

# A good policy is sharp, with scores tens apart. This gain lets small steps get there.
SCORE_GAIN = 10.0
# Returns are some tens of cost units, and the critic should not need large weights to say so.
VALUE_GAIN = 4.0
MASKED = -1e8
CRITIC_WIDTHS = (32, 32)


class Networks(nn.Module):
    """The actor scores each candidate alone; the critic values the mean of all candidates.

    A masked action gets a score that no softmax picks, which is all the masking that A2C has.
    """

    def __init__(self, hidden: Sequence[int]) -> None:
        super().__init__()
        self.actor = _perceptron(hidden, last_gain=0.01)
        self.critic = _perceptron(CRITIC_WIDTHS, last_gain=0.1)

    def forward(self, observations: Tensor) -> tuple[Tensor, Tensor]:
        """Return the scores of all actions and the value, for each flattened observation."""
        return self.forward_actor(observations), self.forward_critic(observations)

    def forward_actor(self, observations: Tensor) -> Tensor:
        """Return the scores. Most rows are masked, so only the others go through the network."""
        rows = observations.reshape(-1, 1 + len(FEATURES))
        ready = rows[:, 0].nonzero().squeeze(1)
        scores = SCORE_GAIN * self.actor(rows.index_select(0, ready)[:, 1:]).squeeze(1)
        masked = torch.full((len(rows),), MASKED)
        return masked.index_copy(0, ready, scores).view(len(observations), -1)

    def forward_critic(self, observations: Tensor) -> Tensor:
        """Return the values."""
        sums = observations.reshape(len(observations), -1, 1 + len(FEATURES)).sum(1)
        value: Tensor = self.critic(sums[:, 1:] / sums[:, :1].clamp(min=1))
        return VALUE_GAIN * value

    def layers(self) -> tuple[Layer, ...]:
        """Return the actor as plain arrays."""
        dense = [module for module in self.actor if isinstance(module, nn.Linear)]
        gains = [1.0] * (len(dense) - 1) + [SCORE_GAIN]
        return tuple(
            Layer(tuple(map(_floats, gain * layer.weight)), _floats(gain * layer.bias))
            for layer, gain in zip(dense, gains, strict=True)
        )


class _Softmax:
    """The distribution of actions.

    Torch's own normalizes with `logsumexp`, which is tens of times slower on masked scores.
    """

    def __init__(self, scores: Tensor) -> None:
        self._scores = scores

    @cached_property
    def _log_chances(self) -> Tensor:
        return self._scores.log_softmax(1)

    def apply_masking(self, masks: Any) -> None:
        allowed = torch.as_tensor(masks, dtype=torch.bool).view_as(self._scores)
        self._scores = self._scores.where(allowed, MASKED)

    def get_actions(self, deterministic: bool = False) -> Tensor:
        if deterministic:
            return self._scores.argmax(1)
        return self._scores.softmax(1).multinomial(1).squeeze(1)

    def log_prob(self, actions: Tensor) -> Tensor:
        return self._log_chances.gather(1, actions.view(-1, 1)).squeeze(1)

    def entropy(self) -> Tensor:
        return -(self._scores.softmax(1) * self._log_chances).sum(1)


class _Scoring:
    """Puts `Networks` in place of a policy's own layers, whose size follows the shop's."""

    net_arch: Any
    mlp_extractor: Any
    optimizer_class: Any
    optimizer_kwargs: Any

    def _build(self, lr_schedule: Any) -> None:
        self.mlp_extractor = Networks(self.net_arch)
        self.value_net: Any = nn.Identity()
        parameters = self.mlp_extractor.parameters()
        self.optimizer = self.optimizer_class(parameters, lr_schedule(1), **self.optimizer_kwargs)

    def _get_action_dist_from_latent(self, latent_pi: Tensor) -> Any:
        return _Softmax(latent_pi)


class PpoPolicy(_Scoring, MaskableActorCriticPolicy):
    """The scoring network for MaskablePPO."""


class A2cPolicy(_Scoring, ActorCriticPolicy):
    """The scoring network for A2C."""


def _perceptron(hidden: Sequence[int], last_gain: float) -> nn.Sequential:
    modules: list[nn.Module] = []
    for depth, (inputs, outputs) in enumerate(pairwise((len(FEATURES), *hidden, 1))):
        layer = nn.Linear(inputs, outputs)
        nn.init.orthogonal_(layer.weight, last_gain if depth == len(hidden) else 2**0.5)
        nn.init.zeros_(layer.bias)
        modules += [layer, nn.ReLU(inplace=True)]
    return nn.Sequential(*modules[:-1])


def _floats(values: Tensor) -> tuple[float, ...]:
    """Return the shortest decimals that read back as the same float32."""
    return tuple(float(str(value)) for value in values.detach().numpy())
