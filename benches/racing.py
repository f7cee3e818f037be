"""Timing rivals in turns, so that a machine's changes of pace touch them all alike."""

import time


def race(rivals, rounds):
    """Return the least seconds of each function in the dictionary `rivals`."""
    least = dict.fromkeys(rivals, float("inf"))
    for _ in range(rounds):
        for name, run in rivals.items():
            began = time.perf_counter()
            run()
            least[name] = min(least[name], time.perf_counter() - began)
    return least
