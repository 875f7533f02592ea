"""Prints, as JSON, the steps a second of Gymnasium's Ant-v5 and of the same model on Cortex.

Both have 16 worlds in a vector, take the same random actions, and share one core. They take turns.
An argument below 1 shortens the run.
"""

import json
import os
import statistics
import sys
import time
from pathlib import Path
from typing import Any

import cortex_gym
import gymnasium
import numpy as np
from gymnasium.vector import SyncVectorEnv
from gymnasium.wrappers import AddRenderObservation

WORLDS, ROUNDS, SIDE = 16, 5, 64
MODEL = Path(gymnasium.__file__).parent / "envs/mujoco/assets/ant.xml"


def peer(picture: bool) -> gymnasium.Env[Any, Any]:
    look = {"render_mode": "rgb_array", "width": SIDE, "height": SIDE} if picture else {}
    options: dict[str, Any] = {"include_cfrc_ext_in_observation": False, **look}
    env = gymnasium.make("Ant-v5", disable_env_checker=True, **options)
    return AddRenderObservation(env, render_only=False) if picture else env


def rate(envs: Any, steps: int, seed: int) -> float:
    actions = np.random.default_rng(seed).uniform(-1, 1, (steps, WORLDS, 8)).astype(np.float32)
    start = time.perf_counter()
    for action in actions:
        envs.step(action)
    return steps * WORLDS / (time.perf_counter() - start)


def compare(picture: bool, steps: dict[str, int], share: float) -> dict[str, float]:
    vectors: dict[str, Any] = {
        "cortex": cortex_gym.make_vec(
            Path(__file__).with_suffix(".ts"),
            WORLDS,
            processes=1,
            permissions=[f"--allow-read={MODEL.parent}"],
            model=MODEL,
            picture=picture,
        ),
        "peer": SyncVectorEnv([lambda: peer(picture)] * WORLDS),
    }
    rates: dict[str, list[float]] = {name: [] for name in vectors}
    for envs in vectors.values():
        envs.reset(seed=0)
    for seed in range(ROUNDS + 1):
        for name, envs in vectors.items():
            rates[name].append(rate(envs, max(1, round(share * steps[name])), seed))
    for envs in vectors.values():
        envs.close()
    # The first round only warms up.
    return {name: statistics.median(each[1:]) for name, each in rates.items()}


if __name__ == "__main__":
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    os.environ.setdefault("MUJOCO_GL", "osmesa")
    share = float(sys.argv[1]) if len(sys.argv) > 1 else 1
    results = {
        "joints": compare(False, {"cortex": 300, "peer": 300}, share),
        "picture": compare(True, {"cortex": 100, "peer": 3}, share),
    }
    print(json.dumps(results))
