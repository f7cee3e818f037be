"""Shops and results that the tests of pictures share."""

import random
from xml.etree import ElementTree

import gfjsp_fast as gf
from gfjsp_fast import plot
from shops import random_genomes, random_shop

AWKWARD_JOBS = (
    "<b>Bold</b> & <i>co</i>",
    "</script><img src=x>",
    "$5 or $\\frac{",
    "軸受 Ωμέγα Вал",
    "_x %{y} {{z}} &amp;",
)
AWKWARD_MACHINES = ("<u>Saw</u> $1$", "מחרטה <br>")


def small_shop(**changes):
    """Two jobs, whose `small_schedule` is easy to work out by hand."""
    lathe = gf.Machine("Lathe", power=10, idle_power=2, setups={"A": {"B": 1}}, cost_per_hour=30)
    mill = gf.Machine("Mill", power=6, idle_power=1, downtime=[(1, 2), (0.5, 1.5)])
    turn = gf.Operation([gf.Option("Lathe", 2, clamp=0.5, unclamp=0.5)], name="Turn")
    jobs = [
        gf.Job("A", [turn, gf.Operation([gf.Option("Mill", 3)])], due=6),
        gf.Job("B", [gf.Operation([gf.Option("Lathe", 1)])], due=7),
    ]
    times = {
        "Store": {"Lathe": 0.5, "Mill": 1},
        "Lathe": {"Store": 0.5, "Mill": 0.5},
        "Mill": {"Store": 1, "Lathe": 0.5},
    }
    fleet = gf.Transport(times, vehicles=1, origin="Store", loaded_power=2, empty_power=1)
    price = gf.Signal([0, 4], [0.1, 0.3])
    fields = {"time_unit": "h", "emission_factor": 0.5, "energy_price": price} | changes
    return gf.Instance([lathe, mill], jobs, "small", transport=fleet, **fields)


def small_schedule():
    def trip(job, operation, source, target, start):
        places = {"source": source, "target": target, "vehicle": 0}
        return gf.Trip(job=job, operation=operation, **places, start=start, end=start + 0.5)

    rows = [("A", 0, 0, "Lathe", 1, 3), ("B", 0, 0, "Lathe", 4.5, 5.5), ("A", 1, 0, "Mill", 4, 7)]
    trips = [("A", 0, "Store", "Lathe", 0), ("B", 0, "Store", "Lathe", 1)]
    return gf.Schedule(
        operations=tuple(gf.ScheduledOperation(*row) for row in rows),
        trips=tuple(trip(*row) for row in [*trips, ("A", 1, "Lathe", "Mill", 3.5)]),
    )


def speeds_front(objectives=("makespan", "carbon", "cost")):
    """One operation at five speeds: 0 is fastest, 4 cleanest, 3 cheapest and 1 the knee."""
    speeds = [(1, 40, 90), (2, 12, 10), (5, 10, 8), (8, 9, 1), (10, 8, 5)]
    machines = [
        gf.Machine(f"M{k}", cost_per_hour=cost / time) for k, (time, _, cost) in enumerate(speeds)
    ]
    options = [gf.Option(f"M{k}", time, energy=kwh) for k, (time, kwh, _) in enumerate(speeds)]
    job = gf.Job("Shaft", [gf.Operation(options)], due=6)
    shop = gf.Instance(machines, [job], "speeds", time_unit="h", emission_factor=1)
    schedules = tuple(gf.Evaluator(shop).decode([0], [k]) for k in range(5))
    goal = gf.Pareto(objectives)
    return shop, gf.Result(instance="speeds", time_unit="h", goal=goal, schedules=schedules)


def awkward_shop():
    machines = [gf.Machine(name, power=5) for name in AWKWARD_MACHINES]
    steps = [gf.Operation([gf.Option(name, 60)], name="<s>cut</s>") for name in AWKWARD_MACHINES]
    jobs = [gf.Job(name, steps, due=1) for name in AWKWARD_JOBS]
    return gf.Instance(machines, jobs, "<h2>$Shop$</h2>", emission_factor=1)


def quickly_solved(shop):
    return gf.solve(shop, max_iterations=1, threads=1)


def random_case(seed, **features):
    shop = random_shop(seed, **features)
    sequence, choice = random_genomes(shop, 1, seed)
    evaluator = gf.Evaluator(shop, decoder=random.Random(seed).choice(["append", "insert"]))
    return shop, evaluator.decode(sequence[0], choice[0])


def drawn_texts(ax, folder):
    """Every piece of text that a figure really draws."""
    plot.save(ax, folder / "figure.svg")
    texts = ElementTree.parse(folder / "figure.svg").iter("{http://www.w3.org/2000/svg}text")
    return ["".join(text.itertext()) for text in texts]
