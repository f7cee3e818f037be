"""Every public file, against a plain reading of its numbers."""

import csv
import hashlib

import pytest

import gfjsp_fast as gf
from gfjsp_fast._io import benchmarks, published_for

SHORT = "1 1\n1 1 1 5\n"


def numbers_of(shop, first_machine):
    """Flatten a shop in the order of the classic format."""
    machines = {machine.name: k for k, machine in enumerate(shop.machines, first_machine)}
    numbers = []
    for job in shop.jobs:
        numbers.append(len(job.operations))
        for step in job.operations:
            numbers.append(len(step.options))
            numbers += [x for o in step.options for x in (machines[o.machine], o.duration)]
    jobs = [job.name for job in shop.jobs]
    numbers += [m.setups[a][b] for m in shop.machines if m.setups for a in jobs for b in jobs]
    places = ["depot", *machines] if shop.transport else []
    return numbers + [shop.transport.times[a][b] for a in places for b in places]


@pytest.mark.filterwarnings("ignore:.*Mk10.dat, machines.* Taking 1")
@pytest.mark.parametrize(
    ("pattern", "first_machine"),
    [
        ("classic/*/*.txt", 0),
        ("setups/*.fjs", 1),
        ("vehicles/*.dat", 1),
        ("as-saved/[em]*.fjs", 1),
        ("as-saved/naderi*.fjs", 0),
    ],
)
def test_a_text_file_keeps_every_number(public_data, pattern, first_machine):
    paths = sorted(public_data.glob(pattern))
    assert paths
    for path in paths:
        header, _, body = path.read_text("utf-8").partition("\n")
        shop = gf.read(path)
        assert [len(shop.jobs), len(shop.machines)] == list(map(int, header.split()[:2])), path
        assert numbers_of(shop, first_machine) == list(map(float, body.split())), path


@pytest.mark.parametrize(
    ("saved", "classic"),
    [
        ("fjsplib_fattahi1.json", "fattahi/sfjs01.txt"),
        ("sfjs01_precedence_graph.txt", "fattahi/sfjs01.txt"),
        ("mk02_tabs_float_header.fjs", "brandimarte/mk02.txt"),
    ],
)
def test_another_dialect_gives_the_same_shop(public_data, saved, classic):
    one, other = (public_data / "as-saved" / saved, public_data / "classic" / classic)
    assert gf.read(one).content_hash == gf.read(other).content_hash


def test_the_energy_tables_keep_every_row(public_data):
    folder = public_data / "as-saved" / "energy_long"
    with pytest.warns(gf.DataWarning, match='"set_up_time", .* are not used'):
        shop = gf.read(folder)
    _, *rows = csv.reader((folder / "jsp10_op.csv").read_text("utf-8").splitlines())
    steps = [(job.name, step) for job in shop.jobs for step in job.operations]
    found = [(job, o.machine, o.duration, o.energy) for job, step in steps for o in step.options]
    assert found == [(job, m, float(time), float(kwh)) for job, _, m, time, kwh in rows]


@pytest.mark.parametrize(("name", "hours"), [("06-10_week", 168), ("10-21_dst_autumn", 169)])
def test_smard_gives_one_price_for_each_real_hour(public_data, read, name, hours):
    path = public_data / "grid" / f"smard_2024-{name}.csv"
    _, *rows = csv.reader(path.read_text("utf-8-sig").splitlines(), delimiter=";")
    signal = read(SHORT, prices=path, price_column="Deutschland").energy_price
    assert signal.times == tuple(range(0, 60 * hours + 1, 60))
    expected = [float(row[2].replace(",", ".")) / 1000 for row in rows]
    assert signal.values[:-1] == pytest.approx(expected)


@pytest.mark.parametrize(("column", "position"), [("actual", 1), ("forecast", 2)])
def test_neso_gives_kilograms_for_each_half_hour(public_data, read, column, position):
    path = public_data / "grid" / "neso_Carbon_Intensity_Data.csv"
    _, *rows = csv.reader(path.read_text("utf-8").splitlines())
    signal = read(SHORT, carbon_intensity=path, carbon_column=column).emission_factor
    assert signal.times == tuple(range(0, 30 * len(rows) + 1, 30))
    assert signal.values[:-1] == pytest.approx([float(row[position]) / 1000 for row in rows])


def test_the_hashes_for_downloads_are_those_of_the_classic_files(public_data):
    classic = public_data / "classic"
    hashes = {name.removeprefix("hurink/"): h for name, h in benchmarks._hashes().items()}
    assert hashes == {
        path.relative_to(classic).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in classic.glob("*/*.txt")
    }


@pytest.mark.usefixtures("public_data")
@pytest.mark.parametrize(
    ("name", "lower", "upper"),
    [("brandimarte/mk10", 189, 193), ("setups/la01", 721, 721), ("vehicles/FJSPT1", 134, 134)],
)
def test_a_name_finds_its_bounds_in_the_data_folder(name, lower, upper):
    bounds = published_for(gf.read(name))
    assert (bounds.lower, bounds.upper) == (lower, upper)
