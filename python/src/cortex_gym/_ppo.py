"""Training, scoring and loading with Stable-Baselines3's PPO."""

from __future__ import annotations

import csv
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import stable_baselines3  # type: ignore[import-not-found, unused-ignore]
import torch  # type: ignore[import-not-found, unused-ignore]
from stable_baselines3.common import vec_env  # type: ignore[import-not-found, unused-ignore]

from .sb3 import CortexVecEnv

Policy = Callable[[Any], Any]
ROLLOUT_STEPS = 2048
CURVE_POINTS = 20

# The networks are small, and Deno needs the cores more.
torch.set_num_threads(1)


class Curve:
    """Prints and saves the mean score of the episodes that end in each twentieth of a training."""

    def __init__(self, file: Path, steps: int) -> None:
        self._file, self._interval = file, steps / CURVE_POINTS
        self._rows: list[tuple[int, float, int]] = []
        self._scores: list[float] = []
        self._due = self._interval

    def __call__(self, scope: dict[str, Any], _: dict[str, Any]) -> bool:
        self._scores += [info["episode"]["r"] for info in scope["infos"] if "episode" in info]
        steps = scope["self"].num_timesteps
        if steps >= self._due and self._scores:
            score = round(float(np.mean(self._scores)), 3)
            print(f"{steps:>10,} steps  score {score:8.2f}", flush=True)
            self._rows.append((steps, score, len(self._scores)))
            with self._file.open("w", newline="") as file:
                csv.writer(file).writerows([("steps", "score", "episodes"), *self._rows])
            self._scores = []
            self._due = (steps // self._interval + 1) * self._interval
        return True


def learn(env: CortexVecEnv, folder: Path, steps: int, seed: int, noise: float) -> int:
    """Trains, saves the policy, on Ctrl-C too, and returns the steps taken."""
    boxes: Any = env.observation_space
    floats = [key for key in boxes if boxes[key].dtype == np.float32]
    scaled = vec_env.VecNormalize(vec_env.VecMonitor(env), norm_obs_keys=floats, gamma=0.97)
    model = stable_baselines3.PPO(
        "MultiInputPolicy",
        scaled,
        learning_rate=lambda left: 1e-3 * max(left, 0.1),
        n_steps=max(8, ROLLOUT_STEPS // env.num_envs),
        batch_size=256,
        gamma=0.97,
        gae_lambda=0.9,
        policy_kwargs={"log_std_init": float(np.log(noise))},
        seed=seed,
        device="cpu",
    )
    try:
        model.learn(steps, callback=Curve(folder / "curve.csv", steps))
    finally:
        # A run that fails before it has learned anything leaves no policy in the way of the next.
        if model.num_timesteps >= model.n_steps * env.num_envs:
            model.save(folder / "policy.zip")
            scaled.save(str(folder / "scaling.pkl"))
    return int(model.num_timesteps)


def load_policy(env: CortexVecEnv, folder: Path) -> Policy:
    """The policy saved in a folder, without its exploration noise."""
    scaling = vec_env.VecNormalize.load(str(folder / "scaling.pkl"), env)
    model = stable_baselines3.PPO.load(folder / "policy.zip", device="cpu")
    return lambda seen: model.predict(scaling.normalize_obs(seen), deterministic=True)[0]


def random_policy(env: CortexVecEnv, seed: int) -> Policy:
    env.worlds.action_space.seed(seed)
    return lambda _: env.worlds.action_space.sample()


def score(env: CortexVecEnv, policy: Policy, seed: int, max_steps: int) -> dict[str, float]:
    """Means over one episode in each world: of the score, the steps and each last info."""
    env.seed(seed)
    seen = env.reset()
    episodes: list[dict[str, Any]] = [{"score": 0.0} for _ in range(env.num_envs)]
    is_running = np.ones(env.num_envs, np.bool_)
    for step in range(1, max_steps + 1):
        env.step_async(policy(seen))
        seen, rewards, ended, infos = env.step_wait()
        for i in np.flatnonzero(is_running):
            infos[i].pop("TimeLimit.truncated", None)
            figures = {k: v for k, v in infos[i].items() if isinstance(v, np.floating | np.bool_)}
            episodes[i] |= figures | {"score": episodes[i]["score"] + rewards[i], "steps": step}
        is_running &= ~ended
        if not is_running.any():
            break
    keys = dict.fromkeys(key for each in episodes for key in each)
    return {key: float(np.mean([each[key] for each in episodes if key in each])) for key in keys}
