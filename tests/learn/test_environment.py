"""The Gymnasium environment, against plain arithmetic and the reference accounts."""

import numpy as np
import pytest

import gfjsp_fast as gf
import reference
from gfjsp_fast._policy import SHIPPED, read_policy
from gfjsp_fast._records import pack
from shops import random_shop

pytest.importorskip("gymnasium", reason="the learn extra is not installed")

from gymnasium.utils.env_checker import check_env

from gfjsp_fast.learn import ShopEnv

GOAL = gf.Weighted({"carbon": 0.3, "tardiness": 0.7}, {"carbon": 190, "tardiness": 44})


def papers_shop(seed):
    return gf.generate("singh", jobs=8, machines=4, seed=seed)


def play(env, seed):
    """Take random allowed actions. Return them, their rewards and the last info."""
    rng, actions, rewards, over = np.random.default_rng(seed), [], [], False
    env.reset(seed=seed)
    while not over:
        actions.append(rng.choice(np.flatnonzero(env.action_masks())))
        observation, reward, over, truncated, info = env.step(actions[-1])
        assert observation in env.observation_space
        assert not truncated
        rewards.append(reward)
    return actions, rewards, info


@pytest.fixture
def two_jobs():
    """A typical operation takes (2 + 4 + 3) / 3 = 3 hours."""
    first = gf.Operation([gf.Option("A", 2), gf.Option("B", 5)])
    jobs = [
        gf.Job("long", [first, gf.Operation([gf.Option("B", 4)])], due=12),
        gf.Job("short", [gf.Operation([gf.Option("A", 3)])], due=4),
    ]
    return gf.Instance([gf.Machine("A"), gf.Machine("B")], jobs, time_unit="h")


@pytest.mark.parametrize("shaped", [False, True])
@pytest.mark.parametrize(
    "shops", [papers_shop(0), random_shop(3, rest=True), [papers_shop(1), random_shop(4)]]
)
@pytest.mark.filterwarnings("error")
def test_it_passes_gymnasiums_check(shops, shaped):
    check_env(ShopEnv(shops, [GOAL, "makespan"], shaped=shaped), skip_render_check=True)


@pytest.mark.parametrize("seed", range(5))
def test_on_the_papers_model_each_reward_is_equation_26(seed):
    shop = papers_shop(seed)
    env = ShopEnv(shop, GOAL)
    actions, rewards, info = play(env, seed)
    power = {machine.name: machine.power for machine in shop.machines}
    free, ready, done = dict.fromkeys(power, 0), [0] * len(shop.jobs), [0] * len(shop.jobs)
    expected = []
    for number, choice in (divmod(action, env.width) for action in actions):
        job = shop.jobs[number]
        option = job.operations[done[number]].options[choice]
        end = max(free[option.machine], ready[number]) + option.duration
        free[option.machine] = ready[number] = end
        done[number] += 1
        carbon = option.duration / 60 * power[option.machine] * 0.998
        late = max(0, end - job.due) if done[number] == len(job.operations) else 0
        expected.append(-(0.3 * carbon / 190 + 0.7 * 0.1 * late / 44))
    assert rewards == pytest.approx(expected, abs=1e-12)
    values = env.schedule().objectives
    objective = 0.3 * values["carbon"] / 190 + 0.7 * values["tardiness"] / 44
    assert values["tardiness"] > 0
    assert -sum(rewards) == pytest.approx(objective, rel=1e-12)
    assert info["value"] == pytest.approx(objective, rel=1e-12)


@pytest.mark.parametrize("objective", gf.OBJECTIVES)
def test_on_any_shop_the_return_is_minus_the_goals_value(objective):
    for seed in range(6):
        shop = random_shop(seed, setups=True)
        env = ShopEnv(shop, objective)
        _, rewards, _ = play(env, seed)
        gf.check(shop, env.schedule())
        value = reference.midpoints(shop, env.schedule())[objective]
        assert -sum(rewards) == pytest.approx(value, abs=1e-9)


@pytest.mark.parametrize("shop", [papers_shop(0), random_shop(5, jobs=4, rest=True)])
def test_shaped_returns_are_a_falling_line_in_the_goals_value(shop):
    episodes = [play(ShopEnv(shop, GOAL, shaped=True), seed) for seed in range(6)]
    values = [info["value"] for _, _, info in episodes]
    returns = [sum(rewards) for _, rewards, _ in episodes]
    assert np.corrcoef(values, returns)[0, 1] == pytest.approx(-1, abs=1e-12)


def test_the_mask_allows_the_options_of_each_next_operation(two_jobs):
    env = ShopEnv(two_jobs)
    masks = [env.action_masks()]
    for action in (1, 2, 0):
        observation = env.step(action)[0]
        masks.append(env.action_masks())
        assert (observation[:, 0] == masks[-1]).all()
        assert not observation[~masks[-1]].any()
    assert np.array(masks).tolist() == [[1, 1, 1, 0], [1, 0, 1, 0], [1, 0, 0, 0], [0, 0, 0, 0]]


@pytest.mark.parametrize(
    ("column", "half", "hours"),
    [
        ("machine_ready", 2, [3, 0]),
        ("start", 2, [3, 0]),
        ("completion", 3, [5, 5]),
        ("length", 1.5, [2, 5]),
        ("extra_length", 0.7, [0, 3]),
        ("remaining_work", 3, [4, 4]),
        ("slack", 4, [3, 3]),
    ],
)
def test_times_are_observed_in_typical_operations(two_jobs, column, half, hours):
    # B is far cheaper, so it suits the long job best, and time is counted from its start at 0.
    machines = [gf.Machine("A", power=100), gf.Machine("B", power=1)]
    goal = gf.Weighted({"energy": 1, "tardiness": 1}, {"energy": 1, "tardiness": 1})
    env = ShopEnv(two_jobs.replace(machines=machines), goal)
    observed = env.step(2)[0][:2, env.columns.index(column)]
    typical = np.array(hours) / 3
    assert observed == pytest.approx(typical / (half + typical))


def test_the_unit_of_time_changes_no_observation(two_jobs):
    def in_minutes(job):
        steps = [[gf.Option(o.machine, 60 * o.duration) for o in s.options] for s in job.operations]
        return gf.Job(job.name, list(map(gf.Operation, steps)), due=60 * job.due)

    other = two_jobs.replace(jobs=list(map(in_minutes, two_jobs.jobs)), time_unit="min")
    seen = [ShopEnv(shop, "tardiness").step(0)[0] for shop in (two_jobs, other)]
    assert seen[0] == pytest.approx(seen[1], abs=1e-6)


def test_pro_lns_takes_the_action_that_numpy_scores_highest():
    shop, layers = gf.generate("singh", jobs=30, machines=6), read_policy(SHIPPED).layers
    env, over = ShopEnv(shop, GOAL), False
    observation, _ = env.reset()
    while not over:
        allowed = np.flatnonzero(env.action_masks())
        values = observation[allowed, 1:]
        for layer in layers:
            sums = values @ np.transpose(layer.weights) + layer.biases
            values = np.maximum(sums, 0)
        scores = env._episode.scores(pack(layers))
        assert scores == pytest.approx(sums[:, 0], abs=1e-3)
        observation, _, over, _, _ = env.step(allowed[np.argmax(scores)])
    result = gf.solve(shop, GOAL, algorithm=gf.algorithms.ProLns(refine=False))
    assert result.best == env.schedule()


def test_a_masked_action_gives_way_to_the_next_allowed_one(two_jobs):
    env = ShopEnv(two_jobs)
    assert env.step(3)[4] == {"replaced_by": 0}
    assert env.step(2)[4] == {}


def test_reset_draws_every_shop_and_goal():
    env, drawn = ShopEnv([papers_shop(0), papers_shop(1)], ["makespan", "carbon"]), set()
    for seed in range(30):
        env.reset(seed=seed)
        drawn.add((env.shop.name, env.goal))
    assert len(drawn) == 4


@pytest.mark.parametrize("action", [-1, 4, 0.5, "0", None])
def test_an_action_outside_the_space_is_refused(two_jobs, action):
    with pytest.raises(gf.InputError, match="action"):
        ShopEnv(two_jobs).step(action)


def test_calls_at_the_wrong_time_are_refused(two_jobs):
    env = ShopEnv(two_jobs)
    with pytest.raises(gf.InputError, match="until the episode has ended"):
        env.schedule()
    play(env, 0)
    with pytest.raises(gf.InputError, match="call reset"):
        env.step(0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"shops": []}, "shops is empty"),
        ({"shops": "mk01.fjs"}, "Instance"),
        ({"goals": []}, "goals is empty"),
        ({"goals": "carbn"}, "carbon"),
        ({"goals": gf.Pareto(["makespan", "flow_time"])}, "one number"),
    ],
)
def test_bad_shops_and_goals_are_refused(two_jobs, arguments, message):
    with pytest.raises(gf.InputError, match=message):
        ShopEnv(**{"shops": two_jobs} | arguments)
