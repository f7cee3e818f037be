"""A stable-baselines3 model that learns in `ShopEnv`. Only training imports this, and so torch."""

import copy
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

import msgspec
import numpy as np
import torch
from sb3_contrib import MaskablePPO
from stable_baselines3 import A2C
from stable_baselines3.common.callbacks import BaseCallback
from stable_baselines3.common.logger import Logger
from stable_baselines3.common.vec_env import DummyVecEnv

from gfjsp_fast._errors import InputError
from gfjsp_fast._policy import Layer
from gfjsp_fast.learn._environment import ShopEnv
from gfjsp_fast.learn._methods import A2c, Ppo
from gfjsp_fast.learn._network import A2cPolicy, Networks, PpoPolicy

_FLOAT32 = np.dtype("<f4")
# Not 0, or a run of one update would learn nothing.
_FINAL_RATE = 0.02


class Agent:
    """The networks, their optimizer, and the episodes that they learn from."""

    def __init__(self, environment: ShopEnv, method: Ppo | A2c, seed: int) -> None:
        settings = msgspec.structs.asdict(method)
        rate, final = method.learning_rate, _FINAL_RATE * method.learning_rate
        # A shallow copy shares the shops, and gets its own episode and generator when it is reset.
        episodes = DummyVecEnv([lambda: copy.copy(environment)] * settings.pop("n_envs"))
        settings["policy_kwargs"] = {"net_arch": list(settings.pop("hidden"))}
        settings["learning_rate"] = lambda left: rate + min(1 - left, 1) * (final - rate)
        settings |= {"seed": seed, "device": "cpu", "normalize_advantage": True}
        self.model = (
            MaskablePPO(PpoPolicy, episodes, **settings)
            if isinstance(method, Ppo)
            else A2C(A2cPolicy, episodes, **settings)
        )
        # The default logger would leave a folder behind.
        self.model.set_logger(Logger(None, []))
        self.networks: Networks = self.model.policy.mlp_extractor

    @property
    def steps(self) -> int:
        """The steps taken so far, in all episodes."""
        return int(self.model.num_timesteps)

    def layers(self) -> tuple[Layer, ...]:
        """Return the scoring network as it is now."""
        return self.networks.layers()

    def learn(self, steps: int, between_updates: Callable[[], None]) -> None:
        """Go on until `steps` have been taken in all, rounded up to a whole update."""
        callback = _BetweenUpdates(between_updates)
        self.model.learn(steps - self.steps, callback, reset_num_timesteps=False)

    def arrays(self) -> dict[str, bytes]:
        """Return every weight and all that the optimizer knows of it, as float32."""
        tensors: dict[str, torch.Tensor] = {}
        for name, weights in self.networks.named_parameters():
            tensors[name] = weights
            moments = self.model.policy.optimizer.state.get(weights, {})
            tensors |= {f"{name}:{kind}": moment for kind, moment in moments.items()}
        return {name: t.detach().numpy().astype(_FLOAT32).tobytes() for name, t in tensors.items()}

    def restore(self, arrays: Mapping[str, bytes], steps: int) -> None:
        """Take up the state that `arrays` gave after `steps`."""
        optimizer = self.model.policy.optimizer
        moments = (
            ["exp_avg", "exp_avg_sq"] if isinstance(self.model, MaskablePPO) else ["square_avg"]
        )
        for name, weights in self.networks.named_parameters():
            with torch.no_grad():
                weights.copy_(_tensor(arrays, name, weights.shape))
            if f"{name}:step" in arrays:
                shapes = {"step": torch.Size()} | dict.fromkeys(moments, weights.shape)
                optimizer.state[weights] = {
                    kind: _tensor(arrays, f"{name}:{kind}", shape) for kind, shape in shapes.items()
                }
        self.model.num_timesteps = steps


class _BetweenUpdates(BaseCallback):
    def __init__(self, call: Callable[[], None]) -> None:
        super().__init__()
        self._call = call

    def _on_rollout_start(self) -> None:
        self._call()

    def _on_step(self) -> bool:
        return True


@contextmanager
def torch_threads(count: int) -> Iterator[None]:
    """Limit torch's threads for a while."""
    before = torch.get_num_threads()
    torch.set_num_threads(count)
    try:
        yield
    finally:
        torch.set_num_threads(before)


def _tensor(arrays: Mapping[str, bytes], name: str, shape: torch.Size) -> torch.Tensor:
    data = arrays.get(name, b"")
    if len(data) == _FLOAT32.itemsize * shape.numel():
        values = np.frombuffer(data, _FLOAT32).astype(np.float32)
        if np.isfinite(values).all():
            return torch.from_numpy(values).reshape(shape)
    raise InputError(f"arrays: {name} must hold {shape.numel()} finite numbers")
