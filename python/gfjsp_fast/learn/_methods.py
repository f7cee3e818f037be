"""The hyperparameters of each training method, under the names that stable-baselines3 uses."""

from collections.abc import Mapping
from typing import Annotated, Any

import msgspec
from msgspec import Meta

from gfjsp_fast._errors import InputError, unknown, within
from gfjsp_fast._records import Record, explain

Share = Annotated[float, Meta(ge=0, le=1)]
Small = Annotated[float, Meta(gt=0, le=1)]
Factor = Annotated[float, Meta(ge=0, le=1000)]
Count = Annotated[int, Meta(ge=1, le=65_536)]
Several = Annotated[int, Meta(ge=2, le=65_536)]
Width = Annotated[int, Meta(ge=1, le=1024)]


class _Method(Record, frozen=True, kw_only=True, tag_field="name", tag=str.lower):
    hidden: Annotated[tuple[Width, ...], Meta(max_length=8)] = (16, 16)
    n_envs: Width = 24
    gamma: Share = 0.99
    gae_lambda: Share = 0.85
    ent_coef: Factor = 0.001
    vf_coef: Factor = 0.5
    max_grad_norm: Annotated[float, Meta(gt=0, le=1000)] = 0.5


class Ppo(_Method, frozen=True, kw_only=True):
    """MaskablePPO, with Singh and Gupta's settings (3.2.4) adapted to a far smaller network.

    Parameters
    ----------
    hidden
        The widths of the scoring network's hidden layers.
    n_envs, n_steps
        How many episodes run side by side, and how many steps each takes between updates.
    learning_rate
        At the start. It falls evenly to a fiftieth of that at the last step.
    batch_size, n_epochs, clip_range, gamma, gae_lambda, ent_coef, vf_coef, max_grad_norm
        As in stable-baselines3.
    """

    n_steps: Several = 64
    learning_rate: Small = 3e-3
    batch_size: Several = 256
    n_epochs: Count = 2
    clip_range: Small = 0.2

    def __post_init__(self) -> None:
        # Advantages are divided by their spread in each batch, and a single one has none.
        if (rollout := self.n_envs * self.n_steps) % self.batch_size == 1:
            raise InputError(
                f"batch_size is {self.batch_size}, which leaves a batch of one step out of "
                f"n_envs x n_steps = {rollout}; change one of the three"
            )


class A2c(_Method, frozen=True, kw_only=True):
    """Advantage actor-critic, the paper's baseline. Its parameters mean what those of `Ppo` do."""

    n_steps: Several = 8
    learning_rate: Small = 2e-3


METHODS: dict[str, type[Ppo | A2c]] = {"ppo": Ppo, "a2c": A2c}


def from_settings(name: str, settings: Mapping[str, Any]) -> Ppo | A2c:
    """Build a method's record from its name and parameters, which may be given as text."""
    if name not in METHODS:
        raise unknown("method", name, METHODS)
    if isinstance(widths := settings.get("hidden"), str):
        settings = {**settings, "hidden": [width for width in widths.split(",") if width]}
    with within(name):
        try:
            return msgspec.convert(settings, METHODS[name], strict=False)
        except msgspec.ValidationError as error:
            raise explain(error, METHODS[name]) from None


def resolve(given: str | Ppo | A2c) -> Ppo | A2c:
    """Return the checked record of a method."""
    if isinstance(given, str):
        return from_settings(given, {})
    if not isinstance(given, Ppo | A2c):
        raise InputError(f'method is {given!r}; it must be "ppo", "a2c", a Ppo or an A2c')
    return from_settings(str(given.__struct_config__.tag), msgspec.structs.asdict(given))
