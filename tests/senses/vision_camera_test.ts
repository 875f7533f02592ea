import { body, box, camera, creature, floor, world } from "../../mod.ts";
import { cameraShot } from "../../senses/camera.ts";
import { posedRenderer } from "../../senses/vision/posed.ts";
import { assert, assertClose } from "../assert.ts";
import { stateOf } from "./scenes.ts";

Deno.test("a camera gives depth and labels on request, and only then", () => {
  // With a field of 90°, the rows of a picture 4 high look down at slopes of 1/4 and 3/4.
  const aim = { position: [0, 1, 0], lookAt: [1, 1, 0], fov: Math.PI / 2, width: 1, height: 4 };
  const state = stateOf([
    floor({ name: "ground" }),
    box([1, 9, 1], { name: "post", position: [3, 0, 0] }),
  ]);
  const plain = camera(aim)(state);
  assert.deepEqual(Object.keys(plain), ["width", "height", "data"]);
  for (const antialias of [false, true]) {
    const { depth, label, labels } = camera({ ...aim, antialias, depth: true, label: true })(state);
    assertClose(depth, [2.5, 2.5, 2.5, 4 / 3], 1e-4);
    assert.deepEqual([...label].map((at) => labels[at].body), ["post", "post", "post", "ground"]);
  }
  const { depth, ...rest } = camera({ ...aim, depth: true })(stateOf([]));
  assert.deepEqual([...depth], Array(4).fill(Infinity));
  assert.deepEqual(Object.keys(rest), Object.keys(plain));
  assert.throws(() => camera({ depth: "yes" }), /depth.*true or false/);
});

Deno.test("a creature drawn at given poses looks as it does in a world", () => {
  const pair = creature({
    parts: [
      { name: "ball", sphere: 0.5, position: [1, 0, 0], color: "red" },
      { name: "brick", box: [1, 0.5, 2], position: [-0.5, 0, 0], color: "teal" },
    ],
  });
  const state = stateOf([body(pair, { name: "pair", rotation: [0.6, 0, 0, 0.8] })]);
  const options = { position: [1, 2, 3], width: 40, height: 30, depth: true, label: true };
  const expected = camera(options)(state);
  const render = posedRenderer(pair, world([]));
  const poses = pair.parts.map(({ name }) => state.pose("pair", name));
  const { color, depth, label } = render(poses, cameraShot(options));
  assert.deepEqual(color.slice(0, 1200), new Int32Array(expected.data.buffer));
  assert.deepEqual(depth.slice(0, 1200), expected.depth);
  assert.deepEqual(label.slice(0, 1200), expected.label);
  assert.deepEqual([...new Set(expected.label)].sort(), [0, 1, 2]);
});
