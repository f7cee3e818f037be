import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import gfjsp_fast as gf
from gfjsp_fast import study
from gfjsp_fast.study._plan.designs import variations

METHODS = ["Pro-LNS", "PPO-only", "A2C", "SAC", "GA"]
# Singh and Gupta (2026), Table 5, and Table 8: carbon and tardiness at three weights of carbon.
BASELINES = {
    "sm": (1869.3974, 4425.480),
    "med": (2005.0144, 2878.902),
    "lar": (1820.9377, 2651.852),
}
TABLE_8 = """
sm  0.8 1475.28 1494.61 1510.82 1521.37 1507.19 3214.78 3507.33 3702.64 3789.41 3855.72
sm  0.5 1499.46 1519.71 1533.18 1545.62 1531.44 3093.06 3412.89 3528.15 3627.83 3705.19
sm  0.2 1508.73 1528.94 1541.57 1554.91 1539.82 3002.51 3287.74 3414.88 3499.43 3591.02
med 0.8 1556.47 1577.16 1595.43 1608.72 1591.86 1812.45 1993.69 2084.32 2139.57 2216.38
med 0.5 1580.71 1605.38 1620.65 1636.11 1617.93 1685.21 1873.58 1954.84 2012.66 2084.19
med 0.2 1591.55 1613.17 1630.82 1647.30 1626.74 1634.77 1802.46 1893.12 1942.58 2011.83
lar 0.8 1412.54 1432.46 1451.93 1466.38 1447.85 1298.63 1432.58 1496.82 1540.29 1591.46
lar 0.5 1438.07 1461.41 1477.63 1494.50 1473.95 1180.54 1317.46 1371.63 1413.08 1462.71
lar 0.2 1449.85 1469.80 1488.15 1505.74 1482.60 1138.46 1259.81 1319.35 1354.92 1401.28
"""
# Zhou et al. (2023), Table 3: population, generations, vehicles, archiving coefficient and IGD.
TABLE_3 = """
50 100 1 .1 19339.95  50 200 2 .15 12219.93  50 300 3 .2 9735.67  50 400 4 .25 7883.77
50 500 5 .3 7221.51  100 100 2 .2 10575.83  100 200 3 .25 7625.91  100 300 4 .3 6068.51
100 400 5 .1 7469.12  100 500 1 .15 10117.87  150 100 3 .3 9097.94  150 200 4 .1 7129.66
150 300 5 .15 5415.74  150 400 1 .2 7661.35  150 500 2 .25 3757.51  200 100 4 .15 6948.34
200 200 5 .2 5122.31  200 300 1 .25 6943.47  200 400 2 .3 3487.48  200 500 3 .1 4827.43
250 100 5 .25 5686.09  250 200 1 .3 6883.25  250 300 2 .1 4546.85  250 400 3 .15 3229.58
250 500 4 .2 2365.62
"""
FACTORS = ["population", "max_iterations", "vehicles", "elite_share"]


@pytest.fixture(scope="module")
def singh():
    rows = []
    for shop, *numbers in map(str.split, TABLE_8.strip().splitlines()):
        weight, *figures = map(float, numbers)
        for method, carbon, tardiness in zip(METHODS, figures[:5], figures[5:], strict=True):
            scaled = carbon / BASELINES[shop][0], tardiness / BASELINES[shop][1]
            value = weight * scaled[0] + (1 - weight) * scaled[1]
            rows.append((shop, weight, method, carbon, tardiness, value))
    return pd.DataFrame(
        rows, columns=["instance", "w", "algorithm", "carbon", "tardiness", "value"]
    )


@pytest.fixture(scope="module")
def zhou():
    return pd.DataFrame(np.array(TABLE_3.split(), float).reshape(25, 5), columns=[*FACTORS, "igd"])


def blocks(**columns):
    wide = pd.DataFrame(columns).rename_axis("instance").reset_index()
    return wide.melt("instance", var_name="algorithm")


@pytest.mark.parametrize(
    ("measure", "chi_square", "p", "w", "ranks"),
    [
        ("value", 34.40, "6.17e-07", 0.956, [1, 2, 3, 4.33, 4.67]),
        # The paper prints 3.67 and 3.33, but its Table 8 has the GA ahead of A2C in every block.
        ("carbon", 36, "2.89e-07", 1, [1, 2, 4, 5, 3]),
        ("tardiness", 36, "2.89e-07", 1, [1, 2, 3, 4, 5]),
    ],
)
def test_friedman_gives_table_9_of_singh_and_gupta(singh, measure, chi_square, p, w, ranks):
    found = study.friedman(singh, measure, block=["instance", "w"])
    first = found.iloc[0]
    assert list(found["algorithm"]) == METHODS
    assert (round(first.chi_square, 2), first.df, f"{first.p:.2e}") == (chi_square, 4, p)
    assert round(first.kendall_w, 3) == w
    assert list(found["mean_rank"].round(2)) == ranks


def test_wilcoxon_gives_table_10_of_singh_and_gupta(singh):
    found = study.wilcoxon(singh, "value", block=["instance", "w"], control="Pro-LNS")
    assert list(found["algorithm"]) == METHODS[1:]
    assert list(found["gain"].round(2)) == [4.90, 7.25, 8.81, 9.51]
    figures = found[["wins", "statistic", "p", "p_holm"]].round(4).to_numpy()
    assert figures.tolist() == [[9, 0, 0.0039, 0.0156]] * 4


def test_main_effects_pick_the_levels_of_zhou_et_al(zhou):
    effects = study.main_effects(zhou, "igd", FACTORS)
    best = effects.loc[effects.groupby("factor", sort=False)["mean"].idxmin()]
    assert list(best["level"]) == [250, 500, 4, 0.25]
    fifty = (19339.95 + 12219.93 + 9735.67 + 7883.77 + 7221.51) / 5
    assert effects.loc[0, ["runs", "mean", "effect"]].tolist() == pytest.approx(
        [5, fifty, fifty - zhou["igd"].sum() / 25]
    )


def test_l25_is_the_array_of_zhou_et_al(zhou):
    rows = variations("L25", {name: sorted(set(zhou[name])) for name in FACTORS})
    assert rows == zhou[FACTORS].to_dict("records")


@pytest.mark.parametrize("seed", range(5))
def test_friedman_agrees_with_scipy_on_ties(seed):
    values = np.random.default_rng(seed).integers(0, 4, (4, 9))
    found = study.friedman(blocks(**dict(zip("abcd", values, strict=True))), "value").iloc[0]
    assert (found.chi_square, found.p) == pytest.approx(tuple(stats.friedmanchisquare(*values)))


def test_holm_steps_down_and_never_falls():
    base = np.arange(8.0)
    steps = np.arange(1, 9)
    one_loss = steps * np.where(steps == 1, -1, 1)
    table = blocks(a=base, b=base + one_loss, c=base + steps, d=base + one_loss, e=base)
    found = study.wilcoxon(table, "value").set_index("algorithm")
    # Of the 256 signings, one has a rank sum of 0 and two have at most 1. e is no test.
    assert found["p"].tolist()[:3] == pytest.approx([4 / 256, 2 / 256, 4 / 256])
    assert found["p_holm"].tolist()[:3] == pytest.approx([8 / 256, 6 / 256, 8 / 256])
    assert math.isnan(found.loc["e", "p_holm"])


def test_maximize_turns_ranks_and_gains_around():
    table = blocks(a=[4] * 6, b=[2] * 6)
    assert study.friedman(table, "value", maximize=True)["mean_rank"].tolist() == [1, 2]
    assert study.wilcoxon(table, "value", maximize=True).loc[0, ["wins", "gain"]].tolist() == [
        6,
        100,
    ]


def test_seeds_are_averaged_and_incomplete_blocks_left_out():
    table = pd.concat([blocks(a=[1] * 7, b=[2] * 6 + [np.nan]), blocks(a=[5] * 7)])
    found = study.friedman(table, "value")
    assert (found["blocks"][0], found["mean_rank"].tolist()) == (6, [2, 1])


@pytest.mark.parametrize("test", [study.friedman, study.wilcoxon])
@pytest.mark.parametrize(
    ("table", "words"),
    [
        (blocks(a=[1, 2], b=[3, 4], c=[5, 6]), "Too few runs"),
        (blocks(a=[1, np.nan], b=[np.nan, 4]), "Too few runs"),
        (blocks(a=[0.3] * 9, b=[0.1 + 0.2] * 9, c=[0.3] * 9), "tied in every block"),
        (blocks(a=[0] * 9, b=[0] * 9), "tied in every block"),
    ],
)
def test_rank_tests_state_what_they_cannot_test(test, table, words):
    found = test(table, "value")
    assert found["p"].isna().all()
    assert found["note"].str.contains(words).all()


def test_rank_tests_take_one_method_or_none():
    one = blocks(a=range(9))
    assert "fewer than two" in study.friedman(one, "value")["note"][0]
    for table in (one, one[:0], one.assign(value=np.nan)):
        assert study.wilcoxon(table, "value").empty
    assert study.friedman(one[:0], "value").empty


def test_anova_by_hand():
    # Between: 3 x (1 + 0 + 1) on 2 degrees. Within: 3 x 2 on 6. F(2, 6) has the tail (1 + F/3)^-3.
    found = study.anova(blocks(a=[1, 2, 3], b=[2, 3, 4], c=[3, 4, 5]), "value").iloc[0]
    assert found.tolist() == [pytest.approx(3), 2, 6, pytest.approx(1 / 8), ""]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (blocks(a=[1, 2]), "fewer than two groups"),
        (blocks(a=[1], b=[2]), "Too few runs"),
        (blocks(a=[1, 1], b=[1, 1]), "tied"),
        (blocks(a=[1, 1], b=[2, 2]), "nothing varies"),
    ],
)
def test_anova_states_what_it_cannot_test(table, words):
    found = study.anova(table, "value").iloc[0]
    assert math.isnan(found.p)
    assert words in found.note


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda t: study.friedman(t, "valeu"), 'Did you mean "value"'),
        (lambda t: study.anova(t, "algorithm"), "must hold numbers"),
        (lambda t: study.wilcoxon(t, "value", control="x"), 'unknown method "x"'),
        (lambda t: study.rpd(t.assign(value=np.inf), "value"), "infinite"),
        (lambda t: study.main_effects(t, "value", []), "at least one column"),
        (lambda t: study.gaps("runs.csv", "value"), "expected a pandas DataFrame"),
    ],
)
def test_bad_tables_are_refused(call, message):
    with pytest.raises(gf.InputError, match=message):
        call(blocks(a=[1, 2], b=[3, 4]))
