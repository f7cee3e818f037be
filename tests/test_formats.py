"""Every file that a release stored opens whole in each later one. Samples are never edited."""

import json
import re
import shutil
from pathlib import Path

import openpyxl
import pytest
from msgspec.structs import replace

import gfjsp_fast as gf
from gfjsp_fast import _core
from gfjsp_fast._io import documents
from gfjsp_fast._io.tables import layouts
from gfjsp_fast._policy import read_policy
from gfjsp_fast.study._batch import Batch
from gfjsp_fast.study._output.collect import collect, runs_table
from gfjsp_fast.study._plan import file as study_file
from gfjsp_fast.study._plan.study import plan
from gfjsp_fast.study._work import products, store
from gfjsp_fast.study._work.records import Run

SAMPLES = Path(__file__).with_name("samples")
NEWER = "version: it is 99, and this gfjsp-fast reads up to .*needs an upgrade"


def stored(path):
    return json.loads(path.read_bytes())


def holds(whole, part):
    """Whether a document has all that an older one has. It may have gained keys."""
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


def decoder(marked, kind):
    return lambda path: documents.decode(path.read_text("utf-8"), marked, kind)


def read_checkpoint(path):
    pytest.importorskip("gymnasium")
    from gfjsp_fast.learn import _run

    return decoder(_run.FORMAT, _run.Checkpoint)(path)


# The instance is written in another way, which test_result.py follows.
RECORDS = {
    "gfjsp-result": gf.Result.read,
    "gfjsp-policy": read_policy,
    "gfjsp-checkpoint": read_checkpoint,
    "gfjsp-study-run": decoder(store.FORMAT, Run),
    "gfjsp-study-files": decoder(products.FORMAT, products._Listing),
}
READERS = RECORDS | {"gfjsp-instance": gf.read}


def samples_of(formats):
    paths = sorted(SAMPLES.glob("*.json"))
    return [pytest.param(p, id=p.name) for p in paths if stored(p)["format"] in formats]


def test_each_version_of_each_format_has_a_sample():
    sources = (path.read_text("utf-8") for path in Path(gf.__file__).parent.rglob("*.py"))
    declared = re.findall(r'Format\("([\w-]+)", (\d+)\)', "".join(sources))
    wanted = {(name, version + 1) for name, newest in declared for version in range(int(newest))}
    assert {(d["format"], d["version"]) for d in map(stored, SAMPLES.glob("*.json"))} == wanted
    # A simulation's file is for other programs; nothing here reads it.
    assert {name for name, _ in declared} == {*READERS, "gfjsp-simulation"}
    for name in (f"tables-v{layouts.VERSION}.xlsx", f"study-v{study_file.VERSION}.toml"):
        assert (SAMPLES / name).is_file()


@pytest.mark.parametrize("path", samples_of(RECORDS))
def test_a_sample_loses_nothing_in_being_read(path):
    document = stored(path)
    marked = documents.Format(document["format"], document["version"])
    assert holds(json.loads(documents.encode(RECORDS[marked.name](path), marked)), document)


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("result-*.json")), ids=lambda path: path.name)
def test_a_stored_result_still_belongs_to_its_shop(path):
    shop, result = gf.read(SAMPLES / "instance-v1.json"), gf.Result.read(path)
    gf.check(shop, result)
    assert result.instance_hash == shop.content_hash


def test_the_results_among_the_samples_fill_every_field():
    results = [stored(path) for path in SAMPLES.glob("result-*.json")]
    filled = {key for result in results for key, value in result.items() if value not in (None, {})}
    assert filled >= set(gf.Result.__struct_fields__)
    assert {result["goal"]["kind"] for result in results} >= {"weighted", "lexicographic", "pareto"}
    assert all(stored(SAMPLES / "result-replanned-v1.json")["changes"].values())


def test_one_table_of_the_first_release_is_read():
    shop = gf.read(SAMPLES / "table-v1.csv")
    rough = [
        gf.Option("Fräse", (2, 3), clamp=0.25, unclamp=0.1),
        gf.Option("Fräse", 4, power=7),
    ]
    steps = [
        gf.Operation(rough, name="Rough", mass_loss=3),
        gf.Operation([gf.Option("旋盤", 1.5, energy=9)]),
    ]
    jobs = [
        gf.Job("Hub", steps, release=0.5, due=6, weight=2, family="steel", mass=20),
        gf.Job("Bush", [gf.Operation([gf.Option("Fräse", 1)], family="brass")]),
    ]
    machines = [gf.Machine("Fräse"), gf.Machine("旋盤")]
    assert shop == gf.Instance(machines, jobs, name="table-v1", time_unit="h")


def test_classic_text_of_the_first_release_is_read():
    shop = gf.read(SAMPLES / "classic-v1.fjs")
    first, second = (machine.name for machine in shop.machines)
    steps = [step for job in shop.jobs for step in job.operations]
    assert [len(job.operations) for job in shop.jobs] == [2, 1]
    assert [[(option.machine, option.duration) for option in step.options] for step in steps] == [
        [(first, 2.5), (first, 4)],
        [(second, 1.5)],
        [(first, 1)],
    ]
    times, depot = shop.transport.times, shop.transport.origin
    assert (times[depot][first], times[first][second], times[second][depot]) == (0.2, 0.1, 0.3)


def test_a_study_of_the_first_release_asks_for_the_same_runs():
    single, weighted, priorities, front = plan(SAMPLES / "study-wide-v1.toml", 1).experiments
    # Instances x (variations of ga + auto), but for the nine rows of the front's array.
    sizes = [len(each.cells) for each in (single, weighted, priorities, front)]
    assert sizes == [2 * (3 + 1), 2 * (1 + 1), 2 * (2 + 2), 2 * 9]
    assert (single.title, list(single.seeds), single.keep_schedules) == (
        "One objective",
        [3, 5],
        False,
    )
    efforts = {(c.algorithm, c.work.goal, c.work.time_limit, c.work.polish) for c in single.cells}
    assert efforts == {("ga", "flow_time", 2, 0), ("quick", "flow_time", 0.5, 1)}
    scaled = gf.Weighted({"carbon": 1, "tardiness": 2}, {"carbon": 9, "tardiness": 1})
    assert {cell.work.goal for cell in weighted.cells} == {scaled}
    limits = sorted({cell.work.goal.goals["makespan"] for cell in priorities.cells})
    assert limits == pytest.approx([5, 5.5, 7, 7.7])


def test_a_later_release_takes_up_the_runs_in_a_study_s_folder(tmp_path, monkeypatch):
    folder = shutil.copytree(SAMPLES / "study-folder-v1", tmp_path / "out")
    (run,) = map(stored, folder.glob("runs/*/0.json"))
    monkeypatch.setattr(_core, "VERSION", "99.0")
    with pytest.warns(gf.DataWarning, match="runs from gfjsp-fast 0.1.0, which are kept"):
        batch = Batch(folder / "study.toml", folder, cluster=None, cores=1, retry=False)
    (row,) = runs_table([collect(batch.study.experiments[0], batch.store)]).to_dict("records")
    assert (batch.total, batch.due) == (1, 0)
    assert row.items() >= (run["objectives"] | {"time": run["time"]}).items()
    (cell,) = batch.study.experiments[0].cells
    assert replace(cell.work, package_version="99.0").key() == cell.key


@pytest.mark.parametrize("path", samples_of(READERS))
def test_a_newer_document_is_refused_for_its_version_and_not_its_fields(path, tmp_path):
    document = stored(path) | {"version": 99, "novelty": 1}
    (newer := tmp_path / path.name).write_text(json.dumps(document))
    with pytest.raises(gf.InputError, match=NEWER):
        READERS[document["format"]](newer)


def test_a_newer_study_is_refused(tmp_path):
    (tmp_path / "study.toml").write_text("version = 99\nnovelty = 1\n")
    with pytest.raises(gf.InputError, match=f"study.toml, {NEWER}"):
        plan(tmp_path / "study.toml", 1)


def test_a_newer_folder_of_tables_is_refused(tmp_path):
    folder = shutil.copytree(SAMPLES / "tables-v1", tmp_path / "shop")
    (folder / "settings.csv").write_text("setting,value\nversion,99\nstandby,novel\n")
    with pytest.raises(gf.InputError, match=f"settings.csv, {NEWER}"):
        gf.read(folder)


def test_a_newer_workbook_is_refused(tmp_path):
    book = openpyxl.load_workbook(SAMPLES / "tables-v1.xlsx")
    (cell,) = (row[1] for row in book["settings"].rows if row[0].value == "version")
    cell.value = 99
    book.save(tmp_path / "shop.xlsx")
    with pytest.raises(gf.InputError, match=NEWER):
        gf.read(tmp_path / "shop.xlsx")
