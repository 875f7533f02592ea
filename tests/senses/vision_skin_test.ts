// Creatures that are drawn as one smooth skin.
import { camera, floor, fullRetina, place, run, vision, world } from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { elbow } from "../gl/scenes.ts";
import { stateOf } from "./scenes.ts";
import { differences, plainPicture } from "./vision_reference.ts";

const BEND = Math.PI / 2;

Deno.test("a skin closes the gap that a bent joint opens between its parts", () => {
  // The ring at the hinge is the mean of itself and itself turned: its radius is 0.3 cos(45°).
  const outside = [Math.SQRT1_2, Math.SQRT1_2, 0],
    position = [2 * outside[0], 1 + 2 * outside[1], 0];
  const { depth } = camera({ position, lookAt: [0, 1, 0], width: 1, height: 1, depth: true })(
    stateOf([elbow(BEND)]),
  );
  assertClose(depth[0], 2 - 0.3 * Math.cos(BEND / 2), 1e-4);
});

Deno.test("twins bend apart, and their skins and shadows follow from frame to frame", () => {
  const first = elbow(0, { position: [-0.6, 0, 0] }),
    second = { ...first, name: "twin", position: [0.9, 0, 0] };
  const options = {
    position: [0.1, 3, 4],
    lookAt: [0, 0.6, 0],
    width: 40,
    height: 30,
    shadows: true,
    depth: true,
    label: true,
  };
  const frames = run(world([floor(), first, second], { gravity: [0, 0, 0] }), {
    frames: 3,
    senses: { photo: camera(options), plain: (state) => plainPicture(state, options) },
    act: ({ index }) => place(first, { posture: { elbow: 0.7 * (index + 1) } }),
  }).toArray();
  for (const { senses } of frames) assert.deepEqual(differences(senses.photo, senses.plain), []);
  assert.ok(differences(frames[1].senses.photo, frames[2].senses.plain).length > 20);
});

Deno.test("an eye inside a skin sees none of its inside", () => {
  const eyes = [{
    name: "eye",
    part: "upper",
    position: [0, 1.1, 0],
    fov: 2.5,
    retinas: { label: fullRetina(9) },
  }];
  const state = stateOf([elbow(0, { eyes, material: { doubleSided: true } })]);
  assert.deepEqual(new Set(vision("elbow")(state)[0].values), new Set([0]));
  const { label } = camera({
    position: [0, 1.1, 0],
    lookAt: [1, 1.1, 0],
    fov: 2.5,
    width: 9,
    height: 9,
    label: true,
  })(state);
  assert.deepEqual(new Set(label), new Set([1, 2]));
});
