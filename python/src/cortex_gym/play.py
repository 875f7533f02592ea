"""Plays a trained policy in the live viewer, or records it."""

from __future__ import annotations

import argparse
import contextlib
import itertools
import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from . import _cli
from ._video import check_video, save_video

if TYPE_CHECKING:
    from ._ppo import Policy
    from .sb3 import CortexVecEnv


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m cortex_gym.play", description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, help="what cortex_gym.train wrote")
    add("--record", type=Path, metavar="FILE", help="an .mp4, .webm or .gif; needs ffmpeg")
    add("--episodes", type=_cli.positive, help="(1 for a recording, and otherwise until Ctrl-C)")
    add("--seed", type=int, default=_cli.TEST_SEED, help="of the first episode")
    return parser


def _frames(env: CortexVecEnv, policy: Policy, seed: int, episodes: int | None) -> Iterator[None]:
    """Plays, pausing at each frame, and prints each episode's score."""
    for episode in itertools.islice(itertools.count(), episodes):
        env.seed(seed + episode)
        seen, score, steps, ended = env.reset(), 0.0, 0, False
        while not ended and steps < _cli.MAX_EPISODE_STEPS:
            yield
            env.step_async(policy(seen))
            seen, [reward], [ended], _ = env.step_wait()
            score, steps = score + reward, steps + 1
        print(f"Episode {episode + 1}: score {score:.2f} in {steps} steps", flush=True)


def _play(flags: argparse.Namespace) -> None:
    folder: Path = flags.folder
    if not (folder / "policy.zip").is_file():
        raise FileNotFoundError(f"{folder} holds no policy. Make one with cortex_gym.train.")
    if flags.record:
        check_video(flags.record)
    from ._ppo import load_policy
    from .sb3 import CortexVecEnv

    run = json.loads((folder / "run.json").read_text())
    mode = "rgb_array" if flags.record else "human"
    env = CortexVecEnv(folder / run["file"], 1, render_mode=mode, **run["options"])
    with contextlib.closing(env):
        episodes = flags.episodes or (1 if flags.record else None)
        frames = _frames(env, load_policy(env, folder), flags.seed, episodes)
        if flags.record:
            pictures = (env.get_images()[0] for _ in frames)
            save_video(flags.record, pictures, env.worlds.metadata["render_fps"])
        else:
            for _ in frames:
                pass


if __name__ == "__main__":
    _cli.run(_parser(), _play)
