import os
from typing import Any

import gymnasium
import numpy as np
import pytest
from conftest import Write
from gymnasium.utils.env_checker import data_equivalence
from gymnasium.vector import AutoresetMode, SyncVectorEnv

import cortex_gym


def rollout(envs: Any, steps: int) -> list[Any]:
    envs.action_space.seed(0)
    results = [envs.reset(seed=5)]
    for _ in range(steps):
        results.append(envs.step(envs.action_space.sample()))
        ended = results[-1][2] | results[-1][3]
        if envs.autoreset_mode == AutoresetMode.DISABLED and ended.any():
            results.append(envs.reset(options={"reset_mask": ended}))
    return [*results, envs.reset(), envs.reset(seed=[9, None, 7]), envs.render()]


def assert_same(ours: Any, theirs: Any) -> None:
    """As `data_equivalence`, and also for the arrays of objects that hold last observations."""
    if isinstance(theirs, dict):
        assert ours.keys() == theirs.keys()
        assert_same([ours[key] for key in theirs], list(theirs.values()))
    elif isinstance(theirs, list | tuple) or getattr(theirs, "dtype", None) == np.object_:
        for pair in zip(ours, theirs, strict=True):
            assert_same(*pair)
    else:
        assert data_equivalence(ours, theirs, exact=True)


def test_each_autoreset_mode_equals_gymnasiums_own_vector(write: Write) -> None:
    file = write("""frames: 7, terminated: (state) => x(state) > 0.7,
      senses: { ...spec.senses, a: camera({ ...spec.camera, width: 3, height: 3 }) },
      info: (state) => ({ x: Math.max(0, x(state) - 0.5) })""")
    singles = [cortex_gym.make(file, render_mode="rgb_array") for _ in range(3)]
    for mode in AutoresetMode:
        theirs = SyncVectorEnv([lambda env=env: env for env in singles], autoreset_mode=mode)
        ours = cortex_gym.make_vec(
            file, 3, processes=2, autoreset_mode=mode, render_mode="rgb_array"
        )
        assert ours.observation_space == theirs.observation_space
        expected = rollout(theirs, 30)
        steps = [step for step in expected if len(step) == 5]
        assert any(step[2].any() for step in steps) and any(step[3].any() for step in steps)
        assert_same(rollout(ours, 30), expected)
        ours.close()
    for env in singles:
        env.close()


def test_dogs_that_share_an_engine_equal_one_alone() -> None:
    envs = gymnasium.make_vec("Cortex/Dog-v0", 3, processes=1)
    actions = np.random.default_rng(0).uniform(-0.3, 0.3, (10, 3, 10)).astype(np.float32)
    envs.reset(seed=4)
    together = [envs.step(action) for action in actions]
    envs.close()
    with gymnasium.make("Cortex/Dog-v0") as env:
        env.reset(seed=5)
        for action, (seen, rewards, *_) in zip(actions, together, strict=True):
            expected = {key: rows[1] for key, rows in seen.items()}, float(rewards[1])
            assert_same(env.step(action[1])[:2], expected)


def test_a_vector_uses_every_core_and_checks_its_input(write: Write) -> None:
    envs = cortex_gym.make_vec(write("frames: 1"), 4, autoreset_mode=AutoresetMode.DISABLED)
    assert len(envs._worlds.pids) == min(4, len(os.sched_getaffinity(0)))
    assert len(set(envs.reset()[0]["joints"][:, 0])) == 4
    actions = np.zeros((4, 1), np.float32)
    with pytest.raises(ValueError, match=r"shape \(4, 1\).*has shape \(1, 4\)"):
        envs.step(actions.T)
    with pytest.raises(ValueError, match="'slide' in world 2 must be finite, but is NaN"):
        envs.step(np.array([[0], [0], [np.nan], [0]], np.float32))
    with pytest.raises(ValueError, match="must be 4 seeds"):
        envs.reset(seed=[1])
    envs.step(actions)
    with pytest.raises(gymnasium.error.ResetNeeded):
        envs.step(actions)
    envs.close()
