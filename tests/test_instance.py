"""Building shops: what is refused, and what stays fixed afterwards."""

import copy
import json
import math
import pickle

import numpy as np
import pytest

import gfjsp_fast as gf
from shops import random_genomes, random_shop

SOUND = {
    "machines": [{"name": "Lathe 1"}, {"name": "Lathe 2"}],
    "jobs": [
        {
            "name": name,
            "operations": [
                {"options": [{"machine": "Lathe 1", "duration": 3}]},
                {"options": [{"machine": "Lathe 2", "duration": 2}]},
            ],
        }
        for name in ("Hub", "Shaft")
    ],
    "materials": {"coolant": 0.4},
    "transport": {"times": {"Lathe 1": {"Lathe 2": 1}}},
}
JOB, MACHINE = "jobs/1", "machines/1"
OPERATION = f"{JOB}/operations/1"
OPTION = f"{OPERATION}/options/0"
IN_OPTION = 'job "Shaft", operation 1, option 0, '


def with_value(path, value):
    """The fields of a sound shop, with `value` at a path such as ``jobs/1/due``."""
    fields = inner = copy.deepcopy(SOUND)
    *parents, last = (int(key) if key.isdigit() else key for key in path.split("/"))
    for key in parents:
        inner = inner[key]
    inner[last] = value
    return fields


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("stanby", "always", 'unknown field "stanby". Did you mean "standby"'),
        (f"{OPTION}/clamps", 1, r'jobs\[1\].operations\[1\].options\[0\]: .* mean "clamp"'),
        ("transport/vehicle", 1, 'transport: unknown field "vehicle". Did you mean "vehicles"'),
        (f"{OPTION}/machine", "Lath 2", f'{IN_OPTION}machine: "Lath 2" .* mean "Lathe 2"'),
        (f"{OPERATION}/materials", {"colant": 1}, 'operation 1, materials: .* mean "coolant"'),
        (f"{MACHINE}/name", "Lathe 1", r'machines\[1\], name: "Lathe 1" is a duplicate'),
        (f"{JOB}/name", "Hub", r'jobs\[1\], name: "Hub" is a duplicate'),
        (f"{JOB}/name", "", r"jobs\[1\], name: it is empty"),
        (JOB, {"name": "Shaft"}, r'jobs\[1\]: the required field "operations"'),
        ("jobs", [], "jobs: there are none"),
        ("machines", [], "machines: there are none"),
        (f"{JOB}/operations", [], 'job "Shaft", operations: there are none'),
        (f"{OPERATION}/options", [], 'job "Shaft", operation 1, options: there are none'),
        (f"{OPTION}/duration", -1, f"{IN_OPTION}duration: -1 is negative"),
        (f"{OPTION}/duration", [5, 4], rf"{IN_OPTION}duration: .*\[5, 4\] is reversed"),
        (f"{OPTION}/duration", [1, 2, 3], r"options\[0\].duration"),
        (f"{OPTION}/duration", "3 min", r"options\[0\].duration"),
        (f"{OPTION}/duration", True, r"options\[0\].duration"),
        (f"{OPTION}/duration", 1e300, f"{IN_OPTION}duration: .* beyond the limit"),
        (f"{OPTION}/duration", 1e16, "horizon .* the limit is"),
        (OPTION, {"machine": "Lathe 2", "duration": 1, "power": 1, "energy": 1}, "only one of"),
        (f"{MACHINE}/downtime", [[9, 7]], 'machine "Lathe 2", downtime: .* is reversed'),
        (f"{MACHINE}/setups", {"a": {"b": -1}}, 'setups, from "a" to "b": -1 is negative'),
        ("time_unit", "days", "time_unit"),
        ("standby", "never", "standby"),
        ("start_time", "Monday", 'start_time: "Monday"'),
        ("emission_factor", -0.1, "emission_factor: -0.1 is negative"),
        ("energy_price", {"times": [1], "values": [2]}, "energy_price, times: the first must be 0"),
        ("energy_price", {"times": [], "values": []}, "energy_price, times"),
        ("energy_price", {"times": [0, 1], "values": [2]}, "2 times but 1 values"),
        ("energy_price", {"times": [0, 3, 3], "values": [1, 2, 3]}, r"times\[2\]"),
        ("energy_price", {"times": [0, 3], "values": [1, 2], "period": 3}, "period: 3 must exceed"),
        (
            "transport/times",
            {"Lathe 2": {"Lathe 1": 1}},
            'no travel time from "Lathe 1" to "Lathe 2"',
        ),
        ("transport/times", {"Lathe 1": {"Lath 2": 1}}, 'misspelled as "Lath 2"'),
        ("transport/origin", "Store", 'no travel time from "Store" to "Lathe 1"'),
        ("transport/destination", "Store", 'no travel time from "Lathe 2" to "Store"'),
        ("transport/vehicles", 1, 'from "Lathe 2" to "Lathe 1", which an empty vehicle'),
        ("transport/vehicles", 0, "transport, vehicles: 0 is too few"),
        ("transport/efficiency", 0, "transport, efficiency: 0 must be above 0"),
    ],
)
def test_a_bad_file_is_refused_with_its_name_the_place_and_the_cause(
    tmp_path, path, value, message
):
    file = tmp_path / "orders.json"
    file.write_text(json.dumps(with_value(path, value)))
    with pytest.raises(gf.InputError, match=f"orders.json.*{message}"):
        gf.read(file)


@pytest.mark.parametrize("value", [-2, math.nan, math.inf])
@pytest.mark.parametrize(
    "path",
    [
        "auxiliary_power",
        "materials/coolant",
        "transport/times/Lathe 1/Lathe 2",
        *(f"transport/{field}" for field in ("loaded_power", "empty_power", "vehicle_mass")),
        *(f"{MACHINE}/{f}" for f in ("power", "idle_power", "cost_per_hour", "emission_factor")),
        *(f"{JOB}/{field}" for field in ("release", "due", "weight", "mass")),
        f"{OPERATION}/mass_loss",
        *(f"{OPTION}/{field}" for field in ("duration", "power", "energy", "clamp", "unclamp")),
    ],
)
def test_a_negative_or_non_finite_number_is_refused_wherever_it_stands(path, value):
    field = path.rpartition("/")[2]
    with pytest.raises(gf.InputError, match=f'{field}"?: .*(negative|finite|above 0)'):
        gf.Instance(**with_value(path, value))


def one_job(*operations, machines=("M",), **fields):
    return gf.Instance(list(map(gf.Machine, machines)), [gf.Job("A", operations)], **fields)


CUT = gf.Operation([gf.Option("M", 1)])


def test_a_job_cannot_lose_more_mass_than_it_has():
    heavy_cut = gf.Operation(CUT.options, mass_loss=2)
    with pytest.raises(gf.InputError, match='job "A", mass: 0 is less than the 2'):
        one_job(heavy_cut, transport=gf.Transport({}, vehicle_mass=10))


def test_a_shop_beyond_the_limit_on_machines_is_refused():
    with pytest.raises(gf.InputError, match="10001 machines; the limit is 10000"):
        one_job(CUT, machines=["M", *map(str, range(10_000))])


def test_a_value_of_no_known_type_is_refused():
    with pytest.raises(gf.InputError, match="is not a number, string, list, mapping or record"):
        one_job(gf.Operation([gf.Option("M", object())]))


def test_numpy_numbers_and_arrays_count_as_plain_ones():
    price = gf.Signal(np.array([0, 5]), np.array([0.5, 0.25], np.float32))
    shop = one_job(gf.Operation([gf.Option(np.str_("M"), np.int64(1))]), energy_price=price)
    assert shop == one_job(CUT, energy_price=gf.Signal([0, 5], [0.5, 0.25]))


def test_a_shop_cannot_be_changed():
    shop = random_shop(0, rest=True)
    for record, field in [(shop, "name"), (shop.jobs[0], "due"), (shop.transport, "vehicles")]:
        with pytest.raises(AttributeError):
            setattr(record, field, None)
    operation = shop.jobs[0].operations[0]
    tables = shop.materials, shop.machines[0].setups["a"], shop.transport.times["M0"]
    for container in (*tables, shop.jobs, operation.options, operation.materials):
        with pytest.raises(TypeError):
            container[0] = 1


def test_a_shop_keeps_its_own_copy_of_what_it_was_built_from():
    fields = copy.deepcopy(SOUND)
    shop = gf.Instance(**fields)
    fields["jobs"].pop()
    fields["transport"]["times"]["Lathe 1"]["Lathe 2"] = 99
    assert shop == gf.Instance(**SOUND)


def test_replace_validates_and_compiles_anew():
    shop = one_job(CUT, time_unit="h", auxiliary_power=1)
    assert gf.Evaluator(shop.replace(auxiliary_power=7), ["energy"]).evaluate([[0]], [[0]]) == [[7]]
    with pytest.raises(gf.InputError, match="auxiliary_power"):
        shop.replace(auxiliary_power=-1)


@pytest.mark.parametrize("seed", range(8))
def test_a_shop_survives_pickling_copying_and_its_file(seed, tmp_path):
    shop = random_shop(seed, setups=True)
    genomes = random_genomes(shop, 2)
    values = gf.Evaluator(shop, gf.OBJECTIVES).evaluate(*genomes)
    gf.write(shop, tmp_path / "shop.json")
    copies = copy.copy(shop), copy.deepcopy(shop), pickle.loads(pickle.dumps(shop))
    for other in (*copies, gf.read(tmp_path / "shop.json")):
        assert (other, hash(other), other.content_hash) == (shop, hash(shop), shop.content_hash)
        assert np.array_equal(gf.Evaluator(other, gf.OBJECTIVES).evaluate(*genomes), values)


def test_the_content_hash_follows_the_content_but_not_the_name_or_the_order_of_keys():
    shop = one_job(CUT, materials={"a": 1, "b": 2})
    assert (
        shop.replace(name="other", materials={"b": 2.0, "a": 1}).content_hash == shop.content_hash
    )
    assert shop.replace(materials={"a": 1, "b": 3}).content_hash != shop.content_hash


@pytest.mark.parametrize(
    ("objective", "fields", "missing"),
    [
        ("energy", {}, "power"),
        ("carbon", {"emission_factor": 0.4}, "power"),
        ("carbon", {"auxiliary_power": 1}, "emission_factor"),
        ("cost", {"auxiliary_power": 1}, "energy_price"),
        ("tardiness", {}, "due"),
        ("max_tardiness", {}, "due"),
        ("tardy_jobs", {}, "due"),
        ("setup_time", {}, "setups"),
    ],
)
def test_an_objective_without_data_gets_a_warning_that_names_the_field(objective, fields, missing):
    shop = one_job(CUT, **fields)
    for ask in (gf.Evaluator, lambda *given: gf.solve(*given, max_iterations=1)):
        with pytest.warns(gf.DataWarning, match=f'{objective} is 0 .*"{missing}"') as caught:
            ask(shop, objective)
        assert caught[0].filename == __file__
