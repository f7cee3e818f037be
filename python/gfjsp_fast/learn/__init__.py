"""Learning to schedule: a Gymnasium environment, and training policies for ``pro-lns``.

This needs the ``learn`` extra. Using a trained policy does not.
"""

from gfjsp_fast.learn import _extra

_extra.require("gymnasium")

from gfjsp_fast.learn._environment import ShopEnv  # noqa: E402
from gfjsp_fast.learn._methods import A2c, Ppo  # noqa: E402
from gfjsp_fast.learn._run import CurvePoint  # noqa: E402
from gfjsp_fast.learn._train import train  # noqa: E402

__all__ = ["A2c", "CurvePoint", "Ppo", "ShopEnv", "train"]
