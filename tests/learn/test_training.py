"""Short real trainings. They need the learn extra, and are skipped without it."""

import json
import shutil
from importlib.util import find_spec

import numpy as np
import pytest

import gfjsp_fast as gf
from gfjsp_fast._policy import SHIPPED, read_policy
from gfjsp_fast._records import pack

if not find_spec("sb3_contrib"):
    pytest.skip("the learn extra is not installed", allow_module_level=True)

from gfjsp_fast.learn import A2c, Ppo, ShopEnv, train
from gfjsp_fast.learn._lessons import Lessons
from gfjsp_fast.learn._methods import from_settings

GOAL = gf.Weighted({"carbon": 0.5, "tardiness": 0.5}, {"carbon": 1, "tardiness": 1})
SHOP = gf.generate("singh", jobs=8, machines=3, seed=1)
TINY = Ppo(hidden=(4,), n_envs=2, n_steps=8, batch_size=8)


def briefly(out, **changes):
    return train(out, **{"shops": SHOP, "goals": GOAL, "method": TINY, "steps": 32} | changes)


def agent_for(env, method):
    # Importing torch takes seconds, which collecting the tests should not.
    from gfjsp_fast.learn._agent import Agent

    return Agent(env, method, seed=0)


@pytest.mark.parametrize("method", [Ppo(n_envs=8, n_steps=32, batch_size=64), A2c(n_envs=8)])
def test_training_learns_and_pro_lns_uses_the_policy(tmp_path, method):
    out = tmp_path / "mine.json"
    curve = briefly(out, method=method, steps=2048)
    assert curve[-1].steps == 2048
    assert curve[-1].cost < 0.9 * curve[0].cost
    briefly(tmp_path / "untrained.json", method=method, steps=0)
    trained, untrained = (
        gf.solve(SHOP, GOAL, algorithm=gf.algorithms.ProLns(policy=path, refine=False)).value
        for path in (out, tmp_path / "untrained.json")
    )
    assert trained / untrained == pytest.approx(min(p.cost for p in curve) / curve[0].cost)
    assert (tmp_path / "mine.curve.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("hidden", [(), (5,), (16, 16), (7, 33, 3)])
def test_rust_and_torch_give_the_same_scores(hidden):
    import torch

    env = ShopEnv(gf.generate("singh", jobs=40, machines=6), GOAL)
    agent = agent_for(env, Ppo(hidden=hidden))
    for weights in agent.networks.parameters():
        torch.nn.init.normal_(weights, std=0.5)
    layers, rng = pack(agent.layers()), np.random.default_rng(0)
    observation, over = env.reset()[0], False
    while not over:
        mask = env.action_masks()
        scores = agent.networks.forward_actor(torch.from_numpy(observation)[None])[0].detach()
        np.testing.assert_allclose(env._episode.scores(layers), scores[mask], atol=2e-4)
        observation, _, over, _, _ = env.step(rng.choice(np.flatnonzero(mask)))


def test_a2c_never_picks_a_masked_action():
    env = ShopEnv(SHOP, GOAL)
    model, over, steps = agent_for(env, A2c(n_envs=1)).model, False, 0
    observation, _ = env.reset()
    while not over:
        observation, _, over, _, info = env.step(model.predict(observation)[0])
        assert "replaced_by" not in info
        steps += 1
    assert steps == 40


def test_the_seed_decides_the_policy(tmp_path):
    def weights(seed):
        briefly(tmp_path / "mine.json", seed=seed)
        return json.loads((tmp_path / "mine.checkpoint.json").read_text())["arrays"]

    assert weights(1) == weights(1) != weights(2)


@pytest.mark.parametrize("method", [TINY, A2c(n_envs=2)])
def test_ctrl_c_keeps_a_checkpoint_that_resumes(tmp_path, method):
    def interrupt(steps, _):
        if steps == 32:
            raise KeyboardInterrupt

    out, stored = tmp_path / "mine.json", tmp_path / "mine.checkpoint.json"
    with pytest.raises(KeyboardInterrupt):
        briefly(out, method=method, steps=64, on_progress=interrupt)
    assert read_policy(out).training["steps"] == 32
    before = stored.read_text()
    first = briefly(out, method=method, steps=32, resume=True)
    assert stored.read_text() == before
    whole = briefly(out, method=method, steps=64, resume=True)
    assert whole[:3] == first
    assert [point.steps for point in whole] == [0, 16, 32, 48, 64]


@pytest.fixture
def old_run(samples, tmp_path):
    shutil.copy(samples / "policy-checkpoint-v1.json", tmp_path / "mine.checkpoint.json")
    return tmp_path / "mine.json"


def test_a_checkpoint_of_version_1_resumes(old_run):
    assert [point.steps for point in briefly(old_run, steps=48, resume=True)] == [0, 16, 32, 48]


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"seed": 1}, "the seed 0"), ({"method": "a2c"}, "the method"), ({"goals": None}, "goals")],
)
def test_resuming_another_run_is_refused(old_run, changes, message):
    with pytest.raises(gf.InputError, match=f"mine.checkpoint.json.*{message}"):
        briefly(old_run, resume=True, **changes)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda c: c.update(version=2), "upgrade"),
        (lambda c: c["arrays"].pop("actor.0.bias"), "actor.0.bias must hold 4"),
        (lambda c: c["best"].pop(), "one score"),
    ],
)
def test_a_damaged_checkpoint_is_refused_by_name(old_run, damage, message):
    stored = old_run.with_suffix(".checkpoint.json")
    checkpoint = json.loads(stored.read_text())
    damage(checkpoint)
    stored.write_text(json.dumps(checkpoint))
    with pytest.raises(gf.InputError, match=f"mine.checkpoint.json.*{message}"):
        briefly(old_run, resume=True)


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("mine.zip", {}, "must end in .json"),
        ("absent/mine.json", {}, "does not exist"),
        ("mine.json", {"resume": True}, "no such checkpoint"),
        ("mine.json", {"method": "sac"}, "sac"),
        ("mine.json", {"steps": -1}, "steps"),
        ("mine.json", {"method": Ppo(n_envs=1024, n_steps=65_536)}, "lower n_envs"),
    ],
)
def test_bad_arguments_are_refused_before_training(tmp_path, name, changes, message):
    with pytest.raises(gf.InputError, match=message):
        briefly(tmp_path / name, **changes)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("settings", "message"),
    [({"gama": "1"}, "gamma"), ({"gamma": "2"}, "gamma"), ({"batch_size": "5"}, "batch of one")],
)
def test_bad_hyperparameters_are_refused(settings, message):
    with pytest.raises(gf.InputError, match=message):
        from_settings("ppo", settings)


def test_the_shipped_policy_is_what_the_defaults_train():
    policy = read_policy(SHIPPED)
    method = dict(policy.training["method"])
    assert from_settings(method.pop("name"), method) == Ppo()
    lessons = Lessons(None, None, policy.training["seed"])
    assert lessons.judge(policy.layers) == pytest.approx(policy.training["kept"]["cost"])


def test_the_command_trains_on_a_shop_of_ones_own(gfjsp, instances, tmp_path):
    settings = "--set", "n_envs=2", "--set", "n_steps=8", "--set", "batch_size=8"
    goal = "--shop", instances / "agv-cell.json", "--minimize", "makespan"
    done = gfjsp(
        "train", "--out", "mine.json", *goal, *settings, "--set", "hidden=4,3", "--steps", 32
    )
    assert "Trained for 32 steps" in done.stdout
    assert "16 steps  validation cost" in done.stderr
    written = {path.name for path in tmp_path.iterdir()}
    assert written == {"mine.json", "mine.checkpoint.json", "mine.curve.png"}
    assert [len(layer.biases) for layer in read_policy(tmp_path / "mine.json").layers] == [4, 3, 1]
