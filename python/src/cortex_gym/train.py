"""Trains a policy for an environment file with Stable-Baselines3's PPO."""

from __future__ import annotations

import argparse
import contextlib
import json
import os
from pathlib import Path

from . import _cli

TEST_EPISODES = 20


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m cortex_gym.train", description=__doc__)
    add = parser.add_argument
    add("file", type=Path, help="ends in `export default environment({…})`")
    add("--out", type=Path, help="a folder for the policy and its curve (out/FILE-SEED)")
    add("--overwrite", action="store_true", help="replace a policy that is in that folder")
    add("--steps", type=_cli.positive, default=100_000, help="in all worlds together (100000)")
    add("--seed", type=int, default=1, help="(1)")
    add("--worlds", type=_cli.positive, default=32, help="stepped side by side (32)")
    add("--processes", type=_cli.positive, help="that share the worlds (one for each core)")
    add("--noise", type=float, default=0.4, help="the spread of actions at the start (0.4)")
    add("--blank", action="append", default=[], metavar="SENSE", help="make it read only zeros")
    add("--allow", action="append", default=[], metavar="WHAT", help="for Deno, as in read=/data")
    return parser


def _train(flags: argparse.Namespace) -> None:
    folder: Path = flags.out or Path("out", f"{flags.file.stem}-{flags.seed}")
    if (folder / "policy.zip").exists() and not flags.overwrite:
        raise FileExistsError(f"{folder} holds a policy. Pass another --out, or --overwrite.")
    if not flags.noise > 0:
        raise ValueError(f"--noise must be above 0, but is {flags.noise}.")
    # PyTorch takes seconds to load, which --help and mistakes in the flags need not wait for.
    from . import _ppo
    from .sb3 import CortexVecEnv

    options = {"blank": flags.blank, "permissions": [f"--allow-{each}" for each in flags.allow]}
    run: dict[str, object] = {
        "file": os.path.relpath(flags.file.resolve(), folder.resolve()),
        "options": options,
    }

    def worlds(count: int) -> contextlib.closing[CortexVecEnv]:
        return contextlib.closing(
            CortexVecEnv(flags.file, count, processes=flags.processes, **options)
        )

    with worlds(flags.worlds) as env:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "run.json").write_text(json.dumps(run, indent=2))
        print(f"Training into {folder}. Ctrl-C stops, and keeps the policy.")
        # World i gets this seed plus i, so neighbouring seeds would share most of their episodes.
        steps = _ppo.learn(env, folder, flags.steps, flags.seed * flags.worlds, flags.noise)
    with worlds(TEST_EPISODES) as env:
        seed = _cli.TEST_SEED + flags.seed * TEST_EPISODES
        policies = {
            "trained": _ppo.load_policy(env, folder),
            "random": _ppo.random_policy(env, seed),
        }
        scores = {
            name: _ppo.score(env, policy, seed, _cli.MAX_EPISODE_STEPS)
            for name, policy in policies.items()
        }
    seconds = round(sum(os.times()[:4]))
    run |= {"seed": flags.seed, "steps": steps, "cpu_seconds": seconds, **scores}
    (folder / "run.json").write_text(json.dumps(run, indent=2))
    for name, figures in scores.items():
        print(f"The {name} policy, over {TEST_EPISODES} new episodes: {_cli.describe(figures)}")
    print(f"That took {seconds} s of CPU time. See it with: python -m cortex_gym.play {folder}")


if __name__ == "__main__":
    _cli.run(_parser(), _train)
