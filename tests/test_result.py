"""Results, and the stored samples of the instance and result formats."""

import json

import pytest

import gfjsp_fast as gf
import reference

# Results name their shop by this digest, so it must not change from one release to the next.
SAMPLE_HASH = "4ac7c2de5d04db302a93f62b1e97ac02dc617d1cb0c501f7650f4f5d34984a58"


def test_the_version_1_instance_reads_and_writes_as_it_always_did(samples, tmp_path):
    shop = gf.read(samples / "instance-v1.json")
    assert shop.content_hash == SAMPLE_HASH
    gf.write(shop, tmp_path / "shop.json")
    written, stored = (tmp_path / "shop.json").read_bytes(), samples / "instance-v1.json"
    assert json.loads(written) == json.loads(stored.read_bytes())


def test_the_version_1_result_reads_writes_and_passes_the_check(samples, tmp_path):
    shop, result = gf.read(samples / "instance-v1.json"), gf.Result.read(samples / "result-v1.json")
    gf.check(shop, result)
    assert result.instance_hash == SAMPLE_HASH
    assert result.best.midpoints() == pytest.approx(reference.midpoints(shop, result.best))
    result.write(tmp_path / "plan.json")
    written, stored = (tmp_path / "plan.json").read_bytes(), samples / "result-v1.json"
    assert json.loads(written).items() >= json.loads(stored.read_bytes()).items()


def test_a_result_from_elsewhere_needs_only_its_rows(samples, tmp_path):
    (stored,) = json.loads((samples / "result-v1.json").read_bytes())["schedules"]
    rows = {"operations": stored["operations"], "trips": stored["trips"]}
    document = {"format": "gfjsp-result", "version": 1, "schedules": [rows]}
    (tmp_path / "plan.json").write_text(json.dumps(document))
    result = gf.Result.read(tmp_path / "plan.json")
    gf.check(gf.read(samples / "instance-v1.json"), result)
    assert (result.value, result.gap) == (None, None)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"version": 2}, "version: it is 2"),
        ({"format": "gfjsp-instance"}, '"gfjsp-result" is needed'),
        ({"schedules": []}, "there are no schedules"),
        ({"schedules": [{"operations": [{"job": "A"}]}]}, r"schedules\[0\].operations\[0\]"),
        ({"statos": "optimal"}, 'Did you mean "status"'),
        ({"goal": "speed"}, 'unknown objective "speed"'),
    ],
)
def test_a_bad_result_file_is_refused(samples, tmp_path, changes, message):
    document = json.loads((samples / "result-v1.json").read_bytes()) | changes
    (tmp_path / "plan.json").write_text(json.dumps(document))
    with pytest.raises(gf.InputError, match=f"plan.json.*{message}"):
        gf.Result.read(tmp_path / "plan.json")


def result_of(goal, *points, **fields):
    objectives = (dict(zip(("makespan", "cost"), point, strict=True)) for point in points)
    schedules = tuple(gf.Schedule(objectives=each, operations=()) for each in objectives)
    return gf.Result(goal=goal, schedules=schedules, **fields)


@pytest.mark.parametrize(
    ("goal", "value"),
    [
        ("cost", 30),
        (gf.Weighted({"makespan": 2, "cost": 1}, {"makespan": 4, "cost": 10}), 2 * 10 / 4 + 3),
        (gf.Lexicographic(["makespan", "cost"]), 10),
        (gf.Lexicographic(["makespan", "cost"], {"makespan": 9}), 10),
        (gf.Lexicographic(["makespan", "cost"], {"makespan": 10}), 30),
        (gf.Pareto(["makespan", "cost"]), None),
    ],
)
def test_the_value_of_a_result_is_the_number_that_its_goal_decides_by(goal, value):
    assert result_of(goal, ((8, 12), (20, 40))).value == value


@pytest.mark.parametrize(("bound", "gap"), [(15, 0.25), (20, 0), (None, None)])
def test_the_gap_is_the_share_of_the_value_above_the_bound(bound, gap):
    assert result_of("makespan", (20, 0), lower_bound=bound).gap == gap


FRONT = result_of(gf.Pareto(["makespan", "cost"]), (10, 9000), (12, 3000), (15, 1800), (20, 1000))


@pytest.mark.parametrize(
    ("by", "makespan"),
    [("makespan", 10), ("cost", 20), ("knee", 12), ({"makespan": 1, "cost": 3}, 15)],
)
def test_pick_chooses_by_objective_by_weights_or_at_the_knee(by, makespan):
    assert FRONT.pick(by).objectives["makespan"] == makespan


@pytest.mark.parametrize(
    ("by", "message"),
    [("cots", 'mean "cost"'), ({"cost": -1}, "weight of cost"), ("energy", "does not hold")],
)
def test_pick_refuses_what_it_cannot_choose_by(by, message):
    with pytest.raises(gf.InputError, match=message):
        FRONT.pick(by)


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    for name in ("missing/plan.json", "plan.doc"):
        with pytest.raises(gf.InputError, match="cannot write it"):
            FRONT.write(tmp_path / name)
    assert not list(tmp_path.iterdir())
