"""The integer program itself, with no solver: valid schedules satisfy it, at their true values."""

import math

import pytest

import gfjsp_fast as gf
import reference
from gfjsp_fast._exact.linear import Linear, add_up
from gfjsp_fast._exact.model import Model
from gfjsp_fast._exact.scaling import MAX_SUM, Scaled
from gfjsp_fast._exact.shop.build import add_rules
from gfjsp_fast._exact.shop.clock import Clock
from gfjsp_fast._exact.shop.floor import Floor
from gfjsp_fast._exact.shop.objectives import add_objectives
from gfjsp_fast._exact.shop.reading import read_schedule
from gfjsp_fast._exact.shop.steps import parts_of
from shops import random_genomes, random_shop


def modelled(shop, names=gf.OBJECTIVES):
    sequence, choice = random_genomes(shop, 1)
    schedule = gf.Evaluator(shop).decode(sequence[0], choice[0])
    floor = Floor(Model(lambda: None), shop, schedule, shop._shop.horizon)
    add_rules(floor, disjunctive=False)
    return schedule, floor, add_objectives(floor, names)


def one_operation(duration, **fields):
    job = gf.Job("J", [gf.Operation([gf.Option("M", duration)])])
    return gf.Instance([gf.Machine("M")], [job], **fields)


@pytest.mark.parametrize("seed", range(30))
def test_a_valid_schedule_satisfies_the_model_at_the_reference_values(seed):
    shop = random_shop(seed, jobs=3, operations=(1, 3), rest=True if seed % 3 == 0 else None)
    schedule, floor, objectives = modelled(shop)
    model, hints = floor.model, floor.model.hints

    assert all(v.low <= hint <= v.high for v, hint in zip(model.variables, hints, strict=True))
    for excess, exact, when in model.rows:
        if all(literal.at(hints) for literal in when):
            assert excess.at(hints) == 0 if exact else excess.at(hints) >= 0
    assert all(any(literal.at(hints) for literal in clause) for clause in model.clauses)
    values = {name: expression.at(hints) for name, expression in objectives.items()}
    assert values == pytest.approx(reference.midpoints(shop, schedule), rel=1e-9, abs=1e-9)
    assert reference.midpoints(shop, read_schedule(floor, hints)) == pytest.approx(values)


def test_a_plain_shop_gets_nothing_for_the_features_it_lacks():
    shop = random_shop(1, jobs=4, rest=False)
    _, floor, _ = modelled(shop, ["makespan"])

    kinds = {variable.name.partition("_")[0] for variable in floor.model.variables}
    assert kinds == {"pick", "start", "end", "makespan"}
    assert not floor.model.tours
    assert not floor.model.clauses


def test_lengths_round_up_and_floating_point_noise_does_not():
    clock = Clock(one_operation(1 / 3))
    assert [clock.ceil(1 / 3), clock.floor(1 / 3), clock.ceil(1e-9)] == [333_334, 333_333, 1]
    assert Clock(one_operation(0.3)).ceil(0.1 + 0.2) == 3
    assert Clock(one_operation(3000)).ceil(12_000) == 12


@pytest.mark.parametrize("values", [(0.31, -0.05, 0.12), (math.pi, math.e, math.sqrt(2))])
def test_the_parts_of_a_signal_add_up_to_it(values):
    parts = parts_of(gf.Signal([0, 2, 3], values, period=7), Clock(one_operation(1)), 100)
    by_tick = [values[step] for step in (0, 0, 1, 2, 2, 2, 2)] * 3
    for time in range(21):
        area = sum(weight * steps.until(time) for weight, steps in parts)
        assert area == pytest.approx(sum(by_tick[:time]), rel=1e-12)


def scaled(coefficients, high):
    model = Model(lambda: None)
    terms = [model.integer(0, high, 0) * coefficient for coefficient in coefficients]
    expression = add_up([Linear(1.5), *terms])
    return expression, Scaled(model, expression)


def test_decimal_and_hourly_coefficients_become_small_whole_numbers():
    _, result = scaled([0.54 * 12.5 / 60, 0.54 * 2 / 60, -0.54 / 60], 1000)
    assert list(result.whole.terms.values()) == [25, 4, -2]
    assert result.error < 1e-9


def test_other_coefficients_neither_overflow_nor_cut_off_a_solution():
    expression, result = scaled([math.pi * 1e6, math.e, math.sqrt(2) * 1e-9], 10**12)
    point = [10**12] * 3
    value, whole = expression.at(point), result.whole.at(point)

    assert whole < 2 * MAX_SUM
    assert whole <= result.most_within(value)
    assert value * (1 - 1e-3) < result.least_value(whole) <= value * (1 + 1e-15)
