from collections.abc import Callable
from pathlib import Path

import pytest

Write = Callable[..., Path]

# A block of 2 kg on a rail, which a motor pushes with up to 10 N.
TEMPLATE = """
import * as cortex from "@cortex/cortex";
const {{ body, camera, creature, environment, jointState, world }} = cortex;
const cart = creature({{
  name: "cart",
  parts: [
    {{ name: "block", box: [0.2, 0.2, 0.2], mass: 2, color: "black", emissive: "red" }},
    {{ name: "rail", sphere: 0.01, position: [0, -1, 0], mass: 0 }},
  ],
  joints: [{{ name: "slide", type: "slider", parts: ["rail", "block"], position: [0, 0, 0] }}],
  motors: [{{ joint: "slide", mode: "force", strength: 10 }}],
}});
const x = (state) => state.pose("cart").position[0];
const spec = {{
  world: (random, {{ start = random() }}) =>
    world([body(cart, {{ posture: {{ slide: start }} }})], {{ background: "blue" }}),
  actor: "cart",
  senses: {{ joints: jointState("cart") }},
  reward: (state) => x(state),
  camera: {{ position: [0, 0, 1], lookAt: [0, 0, 0], width: 16, height: 12 }},
}};
{ending}
"""


@pytest.fixture
def write(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Write:
    """Writes the block's environment, with changes to its spec, into a new working folder."""
    folder = tmp_path / "my work, 100% é"
    folder.mkdir()
    monkeypatch.chdir(folder)

    def write(changes: str = "", ending: str | None = None) -> Path:
        ending = ending or f"export default environment({{ ...spec, {changes} }});"
        file = folder / "block.ts"
        file.write_text(TEMPLATE.format(ending=ending))
        return file

    return write
