"""The parameters of ``pro-lns``."""

import os

from msgspec.structs import force_setattr

from gfjsp_fast.algorithms._base import Algorithm
from gfjsp_fast.algorithms._papers import Factor, Lns, Share

_LNS = Lns()


class ProLns(Algorithm, frozen=True, kw_only=True, tag="pro-lns"):
    """Singh and Gupta (2026), doi 10.3390/computers15050314: a learned policy, then `Lns`.

    Parameters
    ----------
    policy
        The path of a file from ``gfjsp train``. The default is the policy that ships.
    refine
        False skips the LNS, which leaves the paper's PPO-only ablation.
    min_removal, max_removal, noise, stall_factor
        As in `Lns`.
    """

    policy: str | None = None
    refine: bool = True
    min_removal: Share = _LNS.min_removal
    max_removal: Share = _LNS.max_removal
    noise: Share = _LNS.noise
    stall_factor: Factor = _LNS.stall_factor

    def __post_init__(self) -> None:
        if isinstance(path := self.policy, os.PathLike):
            force_setattr(self, "policy", os.fspath(path))
        self._lns()

    def _lns(self) -> Lns:
        return Lns(**{name: getattr(self, name) for name in Lns.__struct_fields__})

    def _for_core(self) -> object:
        from gfjsp_fast._policy import SHIPPED, read_policy

        layers = read_policy(SHIPPED if self.policy is None else self.policy).layers
        return {"name": self.name, "network": layers, "lns": self._lns() if self.refine else None}
