import pickle
import urllib.request
from typing import Any

import gymnasium
import numpy as np
import pytest
from conftest import Write
from gymnasium.utils.env_checker import check_env, data_equivalence

import cortex_gym

PUSH = np.ones(1, np.float32)


# Joint speeds have no bounds, which the checker remarks on. Any other warning fails.
@pytest.mark.filterwarnings("error", "ignore:.*A Box observation space m..imum value is")
def test_gymnasiums_checker_passes() -> None:
    with gymnasium.make("Cortex/CartPole-v0") as env:
        check_env(env.unwrapped)


def test_arrays_options_arguments_and_infos_cross(write: Write) -> None:
    file = write(
        ending="""export default async ({ frames }) => environment({ ...spec, frames,
          senses: { ...spec.senses, a: camera({ ...spec.camera, width: 3, height: 3 }) },
          info: (state) => ({ frame: state.index, word: "é" }) });"""
    )
    with cortex_gym.make(file, frames=np.int64(30), render_mode="rgb_array") as env:
        seen, _ = env.reset(seed=2**40, options={"start": 0, "long": "x" * 3_000_000})
        assert seen["a"][1].tolist() == [[0, 0, 255], [255, 0, 0], [0, 0, 255]]
        picture = env.render()
        assert picture.shape == (12, 16, 3)
        assert [picture[0, 0].tolist(), picture[6, 8].tolist()] == [[0, 0, 255], [255, 0, 0]]
        steps = [env.step(PUSH) for _ in range(30)]
        seen, reward, terminated, _, info = steps[-1]
        assert seen in env.observation_space
        assert seen["joints"] == pytest.approx([5 * 0.5**2 / 2, 5 * 0.5], abs=0.025)
        assert reward == pytest.approx(seen["joints"][0])
        assert (terminated, info) == (False, {"frame": 30, "word": "é"})
        assert [step[3] for step in steps] == [False] * 29 + [True]


def test_a_pickled_copy_runs_by_itself(write: Write, monkeypatch: pytest.MonkeyPatch) -> None:
    cortex_gym.register("Block-v0", write().name)
    monkeypatch.chdir("..")
    with gymnasium.make("Block-v0") as env, pickle.loads(pickle.dumps(env)) as copy:
        expected: Any = env.reset(seed=3), env.step(PUSH)
        env.close()
        assert data_equivalence((copy.reset(seed=3), copy.step(PUSH)), expected, exact=True)


def test_human_mode_serves_the_viewer(write: Write, capsys: pytest.CaptureFixture[str]) -> None:
    with cortex_gym.make(write(), render_mode="human") as env:
        env.reset()
        env.step(PUSH)
        assert env.viewer_url and env.viewer_url in capsys.readouterr().err
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for path, text in [("", b"<html"), ("three.core.js", b"Vector3")]:
            with direct.open(env.viewer_url + path) as page:
                assert text in page.read()


def test_a_projects_own_imports_work(write: Write) -> None:
    file = write(ending='import n from "n"; export default environment({...spec, reward: () => n})')
    (file.parent / "n.ts").write_text("export default 42;")
    (file.parent / "deno.jsonc").write_text('// Ours\n{ "imports": { "n": "./n.ts", }, }')
    (file.parent / "package.json").write_text("{}")
    with cortex_gym.make(file) as env:
        env.reset()
        assert env.step(PUSH)[1] == 42
