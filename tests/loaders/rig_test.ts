import { Buffer } from "node:buffer";
import { animate, body, creature, drive, simulate, world } from "../../mod.ts";
import { bodyModelOf } from "../../physics/body_model.ts";
import { valueAtTime } from "../../model/creature/clip.ts";
import { posedParts } from "../../model/creature/posture.ts";
import {
  add,
  length,
  rotate,
  scale,
  subtract,
  toInner,
  toOuter,
  vectorAt,
} from "../../model/math/vector.ts";
import { assert, assertClose } from "../assert.ts";
import { ENGINES } from "../engines.ts";
import { needs, works } from "../tools.ts";
import { answers, assertPose, RIGS } from "./blender_answers.ts";
import { CUBE, dataUrl, gltf, load, measure, named } from "./models.ts";

const [blend, glb] = await Promise.all(
  ["blend", "glb"].map((format) => load(`${RIGS}/limb.${format}`, { rig: true })),
);
const BONES = ["base", "middle", "tip"];

/** The posture that a clip's motors ask for at its end. */
function lastPosture({ motors, clips }, name) {
  const posture = {};
  for (const track of named(clips, name).motors) {
    const [{ joint, axis }, value] = [named(motors, track.name), valueAtTime(track, Infinity)];
    posture[joint] = axis ? { ...posture[joint], [axis]: value } : value;
  }
  return posture;
}

/** Where each vertex of the skin is drawn, when the parts have these poses. */
function* skinnedVertices({ parts }, poses) {
  for (const part of parts.filter(({ mesh }) => mesh.skinning)) {
    const { positions, skinning } = part.mesh;
    for (let vertex = 0; vertex < positions.length / 3; vertex++) {
      const atRest = toOuter(part, vectorAt(positions, vertex));
      yield [0, 1, 2, 3].map((i) => {
        const name = skinning.parts[skinning.indices[4 * vertex + i]];
        const index = parts.findIndex((each) => each.name === name);
        return scale(
          toOuter(poses[index], toInner(parts[index], atRest)),
          skinning.weights[4 * vertex + i],
        );
      }).reduce(add);
    }
  }
}

for (const [format, limb] of Object.entries({ blend, glb })) {
  Deno.test(`a ${format} rig has a part for each deforming bone, and one for each mesh on a bone`, () => {
    assert.deepEqual(limb.warnings, []);
    assert.deepEqual(limb.parts.map(({ name }) => name), [
      "badge",
      "base",
      "claw",
      "middle",
      "tip",
    ]);
    assert.deepEqual(limb.joints.map(({ name, parts }) => [name, ...parts]), [
      ["badge-weld", "middle", "badge"],
      ["ears", "tip", "claw"],
      ["middle", "base", "middle"],
      ["tip", "middle", "tip"],
    ]);
    // A prism of 12 sides and radius 0.1 has a section of 0.03 m².
    const cut = BONES.map((name) => named(limb.parts, name));
    assertClose(cut.map(({ mass }) => mass), [0, 12, 12], 1e-3);
    assertClose(cut.map(({ friction }) => friction), [0.7, 0.7, 0.7], 0);
    const along = [Math.cos(0.3), 0, -Math.sin(0.3)];
    assertClose(named(limb.joints, "tip").position, add([0, 1, -0.5], scale(along, 0.8)), 1e-5);
  });

  Deno.test(`a ${format} rig shares out its touch map, and its organs ride on their bones`, () => {
    const skins = BONES.map((name) => named(limb.parts, name).skin);
    assert.deepEqual(skins.map(({ lengths }) => lengths.length), [48, 48, 48]);
    // The ear is nearer to the middle, and the bone "ears" is no group.
    assert.deepEqual([...limb.eyes, ...limb.ears].map(({ name, part }) => [name, part]), [[
      "eye",
      "middle",
    ], ["ear", "tip"]]);
  });

  Deno.test(`a ${format} rig's clip bends its skin as Blender does`, () => {
    const expected = answers("limb");
    const poses = posedParts(limb, lastPosture(limb, "wave"));
    assertPose(poses[2], expected.claw, 1e-3, "claw");
    const points = Array.from(
      { length: expected.vertices.length / 3 },
      (_, i) => vectorAt(expected.vertices, i),
    );
    const drawn = [...skinnedVertices(limb, poses)];
    assert.ok(drawn.length >= points.length);
    for (const vertex of drawn) {
      assertClose(Math.min(...points.map((point) => length(subtract(point, vertex)))), 0, 1e-3);
    }
  });
}

Deno.test("a bone's limits, locks and properties make its joint and motors", () => {
  const [ears, middle, tip] = ["ears", "middle", "tip"].map((name) => named(blend.joints, name));
  assert.deepEqual([ears.type, middle.type, tip.type, Object.keys(middle.ranges)], [
    "hinge",
    "cone",
    "hinge",
    ["heading"],
  ]);
  assertClose([...ears.limit, ...middle.ranges.heading, ...tip.limit], [
    -0.1,
    0.2,
    -0.4,
    0.9,
    -0.3,
    1.1,
  ], 1e-6);
  // The bones' Z is up, and their X is the armature's −Y.
  for (const limb of [blend, glb]) {
    const { rotation, axis } = named(limb.joints, "ears");
    assertClose(rotate(rotation, axis), [0, 1, 0], 1e-5);
  }
  assertClose(rotate(middle.rotation, [0, 1, 0]), [0, 1, 0], 1e-5);
  assertClose(rotate(tip.rotation, tip.axis), [Math.sin(0.3), 0, Math.cos(0.3)], 1e-5);
  assert.deepEqual(blend.motors.map(({ name }) => name), [
    "ears",
    "middle-heading",
    "middle-pitch",
    "middle-roll",
    "tip",
  ]);
  assert.deepEqual([named(blend.motors, "tip").strength, named(blend.motors, "tip").mode], [
    40,
    "position",
  ]);
});

Deno.test("an action that is not the current one is a clip too", () => {
  assert.deepEqual(
    blend.clips.map(({ name, duration, isDefault }) => [name, duration, !!isDefault]),
    [["nod", 0.5, false], ["wave", 1, true]],
  );
  assertClose(lastPosture(blend, "nod").middle.pitch, -0.3, 1e-4);
});

Deno.test("scale shrinks a rig, and a mass that comes from its volume with it", async () => {
  const small = await load(`${RIGS}/limb.glb`, { rig: true, scale: 0.1 });
  const [tip, claw] = ["tip", "claw"].map((name) => named(small.parts, name));
  assertClose([tip.mass, claw.mass, tip.skin.lengths[0]], [0.012, 0.5, 0.01], 1e-6);
  assertClose(measure(tip).box, measure(named(glb.parts, "tip")).box.map((end) => end / 10), 1e-6);
  await assert.rejects(load(`${RIGS}/limb.glb`, { scale: 0 }), /"scale" must be/);
});

Deno.test("without the option a skin is one part, and a warning names the option", async () => {
  for (const [format, unmodified] of [["blend", true], ["glb", false]]) {
    const { parts, joints, ears, warnings } = await load(`${RIGS}/limb.${format}`, { unmodified });
    assert.deepEqual([parts.map(({ name }) => name).slice(0, 3), joints, ears], [
      ["badge", "claw", "skin"],
      [],
      [],
    ]);
    assert.match(warnings.join(), /"skin" is deformed by an armature.*`rig: true`/);
  }
  const { warnings } = await load(`${RIGS}/../worm/worm.glb`, { rig: true });
  assert.match(warnings.join(), /`rig` changes nothing/);
});

Deno.test(
  "Blender applies a rig's other modifiers, and its bones and clips stay",
  needs(works("blender")),
  async () => {
    const live = await load(`${RIGS}/limb_live.blend`, { rig: true });
    const outline = ({ joints, ears }) => [...joints, ...ears].flatMap(({ position }) => position);
    assertClose(outline(live), outline(blend), 1e-5);
    assertClose(
      Object.values(lastPosture(live, "wave").middle),
      Object.values(lastPosture(blend, "wave").middle),
      1e-4,
    );
    const [smooth, plain] = [live, blend].map(({ parts }) => named(parts, "middle"));
    assert.ok(smooth.mesh.indices.length >= 4 * plain.mesh.indices.length);
    assertClose(measure(smooth).box, measure(plain).box, 0.02);
    assert.deepEqual([live.warnings, live.ears[0].part], [[], "tip"]);
  },
);

/** A rig of these nodes, in which every node without a mesh is a bone. */
function loadBones(roots, options) {
  const json = gltf([{ name: "armature", children: roots }]);
  const joints = [...json.nodes.keys()].filter((i) => json.nodes[i].mesh === undefined).slice(
    0,
    -1,
  );
  const text = JSON.stringify({ ...json, skins: [{ joints }] });
  return load(dataUrl(new TextEncoder().encode(text)), { rig: true, ...options });
}

/** A bone that carries a cube. */
const solidBone = (name, translation, ...children) => ({
  name,
  translation,
  children: [{ name: `${name} cube`, mesh: CUBE }, ...children],
});

Deno.test("a bone under a control hangs from the bone on that control, or else from the nearest", async () => {
  const { joints, warnings } = await loadBones([
    solidBone("hips", [0, 0, 0], solidBone("chest", [0, 2, 0])),
    { name: "control", translation: [0, 2, 0], children: [solidBone("arm", [1, -2, 0])] },
    solidBone("hand", [2, 0, 0]),
  ]);
  assert.deepEqual(joints.map(({ name, parts }) => [name, parts[0]]), [["arm", "chest cube"], [
    "chest",
    "hips cube",
  ], ["hand", "arm cube"]]);
  assert.match(warnings.join(), /^[^\n]*No bone above "hand" deforms/);
});

Deno.test("a bone's property that nothing can take gets a warning", async () => {
  const root = { ...solidBone("hips", [0, 0, 0]), extras: { motor: 5 } };
  const { warnings } = await loadBones([root]);
  assert.match(warnings.join(), /"motor" of the bone "hips" is ignored/);
});

Deno.test("parts that a clip takes through each other do not collide, and others still do", () => {
  const bar = (name, x) => ({ name, box: [0.9, 0.1, 0.1], position: [x, 0, 0] });
  const hinge = (name, x, parts) => ({
    name,
    type: "hinge",
    position: [x, 0, 0],
    axis: [0, 0, 1],
    parts,
  });
  const excluded = (angle) => {
    const fold = (name) => ({
      name,
      times: Float32Array.of(0, 1),
      values: Float32Array.of(0, angle),
    });
    return bodyModelOf(body(creature({
      parts: [bar("a", 0), bar("b", 1), bar("c", 2)],
      joints: [hinge("ab", 0.5, ["a", "b"]), hinge("bc", 1.5, ["b", "c"])],
      motors: ["ab", "bc"].map((joint) => ({ joint, mode: "position", strength: 1 })),
      clips: [{ name: "fold", duration: 1, parts: [], motors: [fold("ab"), fold("bc")] }],
      ignoreOverlaps: true,
    }))).excluded;
  };
  // Three links of one length close a triangle at 120°.
  const hasEnds = (pairs) => pairs.some(([a, b]) => a === 0 && b === 2);
  assert.deepEqual([1.5, 2.4].map(excluded).map(hasEnds), [false, true]);
});

for (const engine of ENGINES) {
  Deno.test(`a rig's motors hold it up, and then follow its clip (${engine})`, () => {
    const { warnings: _, ...rig } = blend;
    const limb = body(rig);
    using simulation = simulate(world([limb], { engine }));
    const clawAfter = (effect, frames) => {
      simulation.step(effect);
      for (let frame = 1; frame < frames; frame++) simulation.step();
      return simulation.state.pose(limb, "claw");
    };
    const hold = drive(limb, Object.fromEntries(rig.motors.map(({ name }) => [name, 0])));
    assertClose(clawAfter(hold, 30).position, named(rig.parts, "claw").position, 0.02);
    assertPose(clawAfter(animate(limb), 90), answers("limb").claw, 0.02, "claw");
  });
}

Deno.test("a skin that is not physical collides with nothing, but still moves with its bones", async () => {
  const bytes = Buffer.from(await Deno.readFile(`${RIGS}/limb.glb`));
  const length = bytes.readUInt32LE(12), json = JSON.parse(bytes.toString("utf8", 20, 20 + length));
  for (const node of json.nodes) node.extras = node.name === "skin" ? { physical: false } : {};
  json.buffers[0].uri = dataUrl(new Uint8Array(bytes.subarray(28 + length)));
  const { parts } = await load(dataUrl(new TextEncoder().encode(JSON.stringify(json))), {
    rig: true,
  });
  const { physical, collider } = named(parts, "tip");
  assert.deepEqual([physical, collider.shapes], [true, []]);
});
