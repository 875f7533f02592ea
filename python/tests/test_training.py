"""These need PyTorch, which is too large for CI. Install "./python[train]" to run them."""

import json
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from conftest import Write

import cortex_gym

vec_env = pytest.importorskip("stable_baselines3.common.vec_env")


def test_our_vector_equals_subprocvecenv(write: Write) -> None:
    from cortex_gym.sb3 import CortexVecEnv

    file = write("frames: 4, terminated: (state) => x(state) > 0.7")
    theirs = vec_env.SubprocVecEnv([partial(cortex_gym.make, file)] * 2)
    ours = CortexVecEnv(file, 2)
    for envs in ours, theirs:
        envs.seed(3)
    np.testing.assert_equal(ours.reset(), dict(theirs.reset()))
    for action in np.random.default_rng(0).uniform(-1, 1, (20, 2, 1)).astype(np.float32):
        seen, rewards, ended, infos = theirs.step(action)
        infos = [info if end else {} for info, end in zip(infos, ended, strict=True)]
        np.testing.assert_equal(
            ours.step(action), (dict(seen), rewards.astype(np.float32), ended, infos)
        )
    ours.close()
    theirs.close()


@pytest.mark.skipif(shutil.which("ffmpeg") is None, reason="needs ffmpeg")
def test_a_policy_with_pictures_trains_and_is_recorded(write: Write) -> None:
    file = write("""frames: 10, reward: (state) => state.velocity("cart").linear[0],
      senses: { ...spec.senses, small: camera({ ...spec.camera, depth: true }),
        large: camera({ ...spec.camera, width: 36, height: 36 }) }""")
    command = [sys.executable, "-m"]
    subprocess.run([*command, "cortex_gym.train", file, "--steps", "2048"], check=True)
    run = json.loads(Path("out/block-1/run.json").read_text())
    assert run["trained"]["score"] > run["random"]["score"]
    subprocess.run([*command, "cortex_gym.play", "out/block-1", "--record", "a.mp4"], check=True)
    probe = "ffprobe -v error -show_entries stream=width,nb_frames -of csv=p=0 a.mp4"
    assert subprocess.check_output(probe.split(), text=True).strip() == "16,10"
