"""Travel times from a floor layout."""

import math
from random import Random

from gfjsp_fast._generate.routes import from_seconds, require_room
from gfjsp_fast._instance import Instance, Table


def travel_times(
    rng: Random,
    shop: Instance,
    *,
    pitch: tuple[int, int],
    speed: float,
    handling: float = 0.0,
    ends: tuple[str, str] | None = None,
) -> Table:
    """Put the machines on a grid of aisles, and time the drives along them.

    Parameters
    ----------
    pitch
        The least and the most metres between neighbouring aisles.
    speed
        In metres a second.
    handling
        Seconds added to every trip, for loading and unloading.
    ends
        Two further places, one at each end of the floor.
    """
    count = len(shop.machines)
    require_room(count * count, "travel times")
    rows = max(1, round(math.sqrt(count / 2)))
    xs, ys = (_aisles(rng, n, pitch) for n in (math.ceil(count / rows) + 2, rows))
    spots = {m.name: (xs[1 + k // rows], ys[k % rows]) for k, m in enumerate(shop.machines)}
    if ends:
        spots |= {ends[0]: (xs[0], ys[0]), ends[1]: (xs[-1], ys[-1])}
    return {
        source: {
            target: from_seconds(shop, handling + (abs(x - u) + abs(y - v)) / speed)
            for target, (u, v) in spots.items()
            if target != source
        }
        for source, (x, y) in spots.items()
    }


def _aisles(rng: Random, count: int, pitch: tuple[int, int]) -> list[int]:
    positions = [0]
    while len(positions) < count:
        positions.append(positions[-1] + rng.randint(*pitch))
    return positions
