"""The Rust tests of sorting and crowding read their expected values from a file: pymoo's answers.

Run this module to write the file anew.
"""

import json
from pathlib import Path

import numpy as np
from pymoo.operators.survival.rank_and_crowding.metrics import get_crowding_function
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting

ANSWERS = Path(__file__).parents[2] / "rust/search/src/papers/ranking/pymoo.json"


def answers(points):
    points = np.array(points, dtype=float)
    fronts, ranks = NonDominatedSorting().do(points, return_rank=True)
    distances = np.zeros(len(points))
    for front in fronts:
        distances[front] = get_crowding_function("cd").do(points[front])
    return {
        "points": points.astype(int).tolist(),
        "fronts": ranks.tolist(),
        "distances": [None if np.isinf(each) else round(each, 7) for each in distances.tolist()],
    }


def test_the_stored_fronts_and_crowding_distances_are_those_of_pymoo():
    cases = json.loads(ANSWERS.read_text(encoding="utf-8"))
    assert [len(case["points"][0]) for case in cases] == [2, 3, 4]
    assert cases == [answers(case["points"]) for case in cases]


if __name__ == "__main__":
    rng = np.random.default_rng(1)
    # No two points tie in an objective, where the order of neighbours would be arbitrary.
    clouds = [
        np.transpose([rng.permutation(200)[:40] - 50 for _ in range(width)]) for width in (2, 3, 4)
    ]
    lines = ",\n".join(json.dumps(answers(points)) for points in clouds)
    ANSWERS.write_text(f"[\n{lines}\n]\n", encoding="utf-8")
