import { THREE } from "../../deps.ts";
import {
  type Body,
  body,
  creature,
  loadCreature,
  run,
  type State,
  touch,
  world,
} from "../../mod.ts";
import { race, type Row, sum } from "../row.ts";

const READS = 200;

/** A bowl-shaped ground of twice `cells` squared triangles. */
function bowl(cells: number): Body {
  const geometry = new THREE.PlaneGeometry(12, 12, cells, cells).rotateX(-Math.PI / 2);
  const positions = Float32Array.from(geometry.attributes.position.array);
  for (let i = 0; i < positions.length; i += 3) {
    positions[i + 1] = (positions[i] ** 2 + positions[i + 2] ** 2) / 20;
  }
  const mesh = { positions, indices: Uint32Array.from(geometry.index!.array) };
  return body(creature({ name: "bowl", parts: [{ name: "bowl", mass: 0, mesh }] }));
}

/** Touch alone, of a cube that slides down bowls of the same shape but ever finer triangles. */
export default async function (): Promise<Row[]> {
  const model = new URL("../../fixtures/touch_cube/touch_cube.glb", import.meta.url);
  const cube = body(await loadCreature(model), { position: [3, 0.7, 1] }), skin = touch(cube);
  const feeling = (cells: number): () => void => {
    const states = run(world([bowl(cells), cube]), {
      frames: READS,
      senses: { state: (state: State) => state },
    })
      .map(({ senses }) => senses.state).toArray();
    return () => states.forEach((state) => sum(skin(state)[0].distance));
  };
  const ms = race(9, { coarse: feeling(22), middling: feeling(71), fine: feeling(224) });
  const each = Object.values(ms).map((time) => (1000 * time / READS).toFixed(0));
  return [{
    work: "Touch on concave scenery: cost at 100,000 triangles over that at 1,000",
    detail: `${each.join(", ")} µs a frame at 1,000, 10,000 and 100,000, for 1,536 feelers`,
    value: ms.fine / ms.coarse,
    unit: "×",
    atMost: 2,
  }];
}
