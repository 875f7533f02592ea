import { poseAtTime } from "../../model/creature/clip.ts";
import { assert, assertClose } from "../assert.ts";
import { answers, assertPose, RIGS } from "./blender_answers.ts";
import { CUBE, dataUrl, gltf, load, loadFrom, named } from "./models.ts";

const scene = await load(`${RIGS}/keyframes.blend`);

Deno.test("every interpolation, extrapolation and parent moves a part as Blender does", () => {
  const timeline = scene.clips.find(({ isDefault }) => isDefault);
  assert.deepEqual([timeline.name, scene.warnings], ["Scene", []]);
  const expected = Object.entries(answers("keyframes"));
  assert.equal(expected.length, timeline.parts.length);
  for (const [name, rows] of expected) {
    for (let at = 0; at < rows.length; at += 8) {
      const pose = poseAtTime(named(timeline.parts, name), rows[at]);
      assertPose(pose, rows.slice(at + 1, at + 8), 1e-3, `${name} at ${rows[at]} s`);
    }
  }
});

Deno.test("each action is a clip too, and a cyclic one fills the timeline with whole cycles", () => {
  const [plain, cyclic, table] = ["LINEAR", "MIRROR", "table"].map((name) =>
    named(scene.clips, `${name}Action`)
  );
  assertClose([plain.duration, cyclic.duration], [20 / 20, 72 / 20], 1e-9);
  assert.deepEqual(table.parts.map(({ name }) => name).sort(), ["passenger", "rider"]);
  assert.ok(plain.parts[0].times.length < 12, "straight lines need few samples");
});

/** A model with animations, each a list of channels `{ node, path, times, values, interpolation }`. */
function animated(roots, animations) {
  const json = gltf(roots);
  function accessor(values, type) {
    const bytes = new Uint8Array(Float32Array.from(values).buffer);
    const buffer = json.buffers.push({ uri: dataUrl(bytes), byteLength: bytes.length }) - 1;
    const bufferView = json.bufferViews.push({ buffer, byteLength: bytes.length }) - 1;
    const count = values.length / (Number(type[3]) || 1);
    return json.accessors.push({ bufferView, componentType: 5126, type, count }) - 1;
  }
  json.animations = Object.entries(animations).map(([name, channels]) => ({
    name,
    samplers: channels.map(({ path, times, values, interpolation }) => ({
      input: accessor(times, "SCALAR"),
      output: accessor(values, path === "rotation" ? "VEC4" : "VEC3"),
      interpolation,
    })),
    channels: channels.map(({ node, path, isPointer }, sampler) => {
      const index = json.nodes.findIndex((each) => each.name === node);
      const extensions = { KHR_animation_pointer: { pointer: `/nodes/${index}/${path}` } };
      return {
        sampler,
        target: isPointer ? { path: "pointer", extensions } : { node: index, path },
      };
    }),
  }));
  return json;
}

const LIFT = { name: "lift", mesh: CUBE, extras: { mass: 0 } };
const RISE = { node: "lift", path: "translation", times: [1, 3], values: [0, 1, 0, 0, 2, 0] };

Deno.test("glTF keys step, run straight, or follow a spline", async () => {
  const spline = [0, 0, 0, 0, 1, 0, 0, 2, 0, 0, -1, 0, 0, 2, 0, 0, 0, 0];
  const { clips } = await loadFrom(animated([LIFT], {
    linear: [RISE],
    pointer: [{ ...RISE, isPointer: true }],
    spline: [{ ...RISE, values: spline, interpolation: "CUBICSPLINE" }],
    step: [{ ...RISE, interpolation: "STEP" }],
  }));
  const heights = clips.flatMap(({ parts }) =>
    [0.5, 2, 2.999, 3].map((time) => poseAtTime(parts[0], time).position[1])
  );
  // Half way, a Hermite spline is at the mean of its ends plus span × (m0 − m1) / 8.
  const [line, curve, step] = [[1, 1.5, 1.9995, 2], [1, 2.25, 2.001, 2], [1, 1, 1, 2]];
  assertClose(heights, [...line, ...line, ...curve, ...step], 3e-4);
  assert.deepEqual(clips.filter(({ isDefault }) => isDefault).map(({ name }) => name), ["linear"]);
});

Deno.test("glTF animations of different nodes also play together, at the model's scale", async () => {
  const table = { name: "table", children: [{ ...LIFT, translation: [1, 0, 0] }] };
  const model = animated([table], {
    slide: [{ ...RISE, times: [0, 2], values: [1, 0, 0, 3, 0, 0] }],
    turn: [{
      node: "table",
      path: "rotation",
      times: [0, 2],
      values: [0, 0, 0, 1, 0, 0.8, 0, 0.6],
    }],
  });
  const { clips } = await load(dataUrl(new TextEncoder().encode(JSON.stringify(model))), {
    scale: 0.5,
  });
  assert.deepEqual(clips.map(({ name }) => name), ["Scene", "slide", "turn"]);
  const expected = [0.6, 0, -0.8, 0, Math.sqrt(0.2), 0, Math.sqrt(0.8)];
  assertPose(poseAtTime(clips[0].parts[0], 1), expected, 3e-4);
});

Deno.test("keys that are broken, or that nothing can follow, get a warning", async () => {
  const loose = await loadFrom(animated([{ ...LIFT, extras: {} }], { rise: [RISE] }));
  assert.deepEqual(loose.clips, []);
  assert.match(loose.warnings.join(), /"lift" is animated.*set `mass` to 0/);
  const swell = { ...RISE, path: "scale", values: [1, 1, 1, 2, 2, 2] };
  const { warnings } = await loadFrom(animated([LIFT], { swell: [swell] }));
  assert.match(warnings.join(), /"swell" changes the size of "lift"/);
  const backwards = animated([LIFT], { rise: [{ ...RISE, times: [3, 1] }] });
  assert.match((await loadFrom(backwards)).warnings.join(), /"lift" are out of order/);
});
