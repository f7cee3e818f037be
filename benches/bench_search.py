"""The default search beside CP-SAT and PyJobShop, and beside published makespans."""

import math
from pathlib import Path
from statistics import fmean

import pytest
from matplotlib.figure import Figure

import gfjsp_fast as gf
from gfjsp_fast._io import published_for
from peers import pyjobshop_history

# Shops are read by name, which finds them and their published makespans in GFJSP_DATA.
pytestmark = pytest.mark.usefixtures("public_data")

THREADS = 2
#: `auto` paces itself by its limit, so it runs once for each. A peer runs once, for the longest.
LIMITS = [0.1, 0.3, 1, 3, 10]
PEER_LIMIT = 30
PICTURE = Path(__file__).parent.parent / ".benchmarks" / "time-to-quality.png"

#: A classic shop, the recipe that adds its energy data, and the goal.
CASES = {
    "mk10, makespan": ("brandimarte/mk10", None, "makespan"),
    "07a, makespan": ("dauzere/07a", None, "makespan"),
    "lar03_1, makespan": ("behnke/lar03_1", None, "makespan"),
    "la24, flow time and carbon": (
        "rdata/la24",
        "fekih",
        gf.Weighted({"flow_time": 1, "carbon": 1}),
    ),
    "med03_1, carbon and tardiness": (
        "behnke/med03_1",
        "singh",
        gf.Weighted({"carbon": 1, "tardiness": 1}),
    ),
    "11a, energy with intervals": ("dauzere/11a", "afsar", "energy"),
}
PUBLISHED = {
    "brandimarte": [f"mk{number:02}" for number in range(1, 16)],
    "setups": [f"la{number:02}" for number in range(6, 16)],
    "vehicles": [f"Mk{number}" for number in range(1, 11)],
}


def histories(shop, goal):
    def solve(seconds, **options):
        return gf.solve(shop, goal, time_limit=seconds, threads=THREADS, **options)

    exact = solve(PEER_LIMIT, algorithm=gf.algorithms.Cpsat(warm_up=False))
    found = {
        "auto": [(seconds, solve(seconds).value) for seconds in LIMITS],
        "cpsat": [(each.seconds, each.value) for each in exact.history],
    }
    if goal == "makespan":
        found["PyJobShop"] = pyjobshop_history(shop, PEER_LIMIT, THREADS)
    return found


@pytest.fixture(scope="module")
def panels():
    figure = Figure(figsize=(10, 5.6), layout="constrained")
    yield dict(zip(CASES, figure.subplots(2, 3, sharex=True, sharey=True).flat, strict=True))
    figure.supxlabel("Seconds")
    figure.supylabel("% above the best known")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    PICTURE.parent.mkdir(exist_ok=True)
    figure.savefig(PICTURE, dpi=100)


@pytest.mark.benchmark(group="time to quality")
@pytest.mark.parametrize("case", CASES)
def test_time_to_quality(benchmark, panels, case):
    name, recipe, goal = CASES[case]
    shop = gf.generate(recipe, base=name) if recipe else gf.read(name)
    found = benchmark.pedantic(histories, (shop, goal), rounds=1)
    least = min(value for history in found.values() for _, value in history)
    best, axes = least if recipe else published_for(shop).upper, panels[case]
    for method, history in found.items():
        limits = LIMITS if method == "auto" else [*LIMITS, PEER_LIMIT]
        reached = [min((v for t, v in history if t <= limit), default=math.nan) for limit in limits]
        # Each of auto's runs stands alone, even where a shorter one did better.
        values = [value for _, value in history] if method == "auto" else reached
        gaps = [100 * (value / best - 1) for value in values]
        benchmark.extra_info[method] = " ".join(f"{gap:.1f}" for gap in gaps)
        axes.plot(limits, gaps, marker="o", label=method)
    axes.set(title=case, xscale="log")
    axes.set_yscale("symlog", linthresh=1)
    axes.set_xticks([*LIMITS, PEER_LIMIT], map(str, [*LIMITS, PEER_LIMIT]))
    axes.set_yticks(ticks := [-1, 0, 1, 3, 10, 30, 100], map(str, ticks))
    axes.grid(alpha=0.3)


@pytest.mark.benchmark(group="beside published makespans, 3 s a shop")
@pytest.mark.parametrize("family", PUBLISHED)
@pytest.mark.filterwarnings("ignore::gfjsp_fast.DataWarning")
def test_published_makespans(benchmark, family):
    def gap(name):
        result = gf.solve(gf.read(name), time_limit=3, threads=THREADS)
        return 100 * (result.value / result.published.upper - 1)

    gaps = benchmark.pedantic(lambda: [gap(f"{family}/{name}") for name in PUBLISHED[family]])
    figures = {"mean": fmean(gaps), "least": min(gaps), "most": max(gaps)}
    benchmark.extra_info.update({f"{label} %": round(gap, 2) for label, gap in figures.items()})
    benchmark.extra_info["reached"] = f"{sum(gap <= 0 for gap in gaps)} of {len(gaps)}"
