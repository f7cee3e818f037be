import math
from itertools import product

import numpy as np
import pandas as pd
import pytest

import gfjsp_fast as gf
from gfjsp_fast import study


def points(**fronts):
    rows = [("shop", name, 0, *point) for name, front in fronts.items() for point in front]
    return pd.DataFrame(rows).set_axis(
        ["instance", "algorithm", "seed", *"xyz"][: len(rows[0])], axis=1
    )


def test_indicators_by_hand():
    # Scaled, a is (0, 1), (.25, .5), (1, 0) and b is (.5, .75), (1, 0). (90, 90) is dominated.
    table = points(a=[(10, 8), (20, 4), (50, 0), (50, 0), (90, 90)], b=[(30, 6), (50, 0)])
    a, b = study.indicators(table, ["x", "y"]).itertuples()
    assert a.hypervolume == pytest.approx(0.25 * 0.1 + 0.75 * 0.6 + 0.1 * 1.1)
    assert b.hypervolume == pytest.approx(0.5 * 0.35 + 0.1 * 1.1)
    assert (a.igd, b.igd) == pytest.approx(
        (0, (math.hypot(0.5, 0.25) + math.hypot(0.25, 0.25)) / 3)
    )
    assert (a.spacing, b.spacing) == pytest.approx((np.std([0.75, 0.75, 1.25], ddof=1), 0))
    assert (a.quality, b.quality, a.points, b.points) == pytest.approx((100, 100 / 3, 3, 2))


@pytest.mark.parametrize("seed", range(4))
def test_hypervolume_counts_the_dominated_cells_of_a_grid(seed):
    rng = np.random.default_rng(seed)
    fronts = {name: rng.integers(0, 11, (6, 3)) for name in "ab"}
    fronts["corners"] = np.array([[0, 10, 10], [10, 0, 10], [10, 10, 0]])
    found = study.indicators(points(**fronts), ["x", "y", "z"])["hypervolume"]
    cells = np.array(list(product(range(11), repeat=3)))
    counts = [(front[:, None] <= cells).all(axis=2).any(axis=0).sum() for front in fronts.values()]
    assert found.tolist() == pytest.approx([count / 1000 for count in counts])


def test_instances_are_scaled_apart_and_seeds_pooled_apart():
    first = points(a=[(0, 1), (1, 0)], b=[(2, 2)])
    table = pd.concat([first, first.assign(instance="large", x=first["x"] * 1000 + 7)])
    found = study.indicators(table, ["x", "y"])
    assert found["hypervolume"].tolist()[:2] == pytest.approx(found["hypervolume"].tolist()[2:])
    assert found["quality"].tolist() == [100, 0, 100, 0]
    apart = first.assign(seed=[0, 0, 1])
    assert study.indicators(apart, ["x", "y"])["quality"].tolist() == [100, 100]
    assert study.indicators(apart, ["x", "y"], block=[])["quality"].tolist() == [100, 0]


def test_one_point_has_a_volume_but_no_spacing():
    (found,) = study.indicators(points(a=[(3, 4)]), ["x", "y"]).itertuples()
    assert (found.hypervolume, found.igd) == pytest.approx((1.21, 0))
    assert math.isnan(found.spacing)


def test_a_point_without_a_value_is_refused():
    with pytest.raises(gf.InputError, match="row 1 lacks"):
        study.indicators(points(a=[(1, 2), (np.nan, 1)]), ["x", "y"])


def test_rpd_by_class_averages_runs_and_then_instances():
    table = pd.DataFrame(
        {
            "class": "small",
            "instance": ["i", "i", "i", "j", "j"],
            "algorithm": ["a", "a", "b", "a", "b"],
            "value": [100, 120, 150, 13, 10],
        }
    )
    assert study.rpd(table, "value").tolist() == [0, 20, 50, 30, 0]
    a, b = study.rpd_by_class(table, "value").itertuples()
    assert (a.instances, a.rpd, a.sd, b.rpd) == pytest.approx((2, 20, math.sqrt(200), 25))
    own = study.rpd_by_class(table, "value", within=["instance", "algorithm"])
    assert own["rpd"].tolist() == [5, 0]


def test_rpd_with_a_best_of_zero_or_below():
    table = pd.DataFrame({"instance": [*"iijjkk"], "value": [0, 5, 0, 0, -10, -5]})
    np.testing.assert_equal(study.rpd(table, "value").to_numpy(), [np.nan, np.nan, 0, 0, 0, 50])


def test_gaps_use_the_best_bound_of_any_run():
    table = pd.DataFrame(
        {"instance": [*"iijjk"], "value": [100, 80, 0, 5, 1], "lower_bound": [10, 80, 0, 0, None]}
    )
    expected = [[80, 20, 25], [80, 0, 0], [0, 0, 0], [0, 100, np.nan], [np.nan] * 3]
    np.testing.assert_equal(study.gaps(table, "value").to_numpy(), expected)
