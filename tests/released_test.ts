// Ways in which released programs use creatures. types_test.ts type-checks this file too.
import assert from "node:assert/strict";
import { body, box, type Creature, creature, run, world } from "../mod.ts";

Deno.test("a creature that is written out with no motors or clips still runs", () => {
  const { parts } = box([1, 1, 1]).creature;
  const lists = { joints: [], muscles: [], eyes: [], ears: [], lights: [] };
  const frames = run(world([body({ name: "crate", parts, ...lists })]), {
    frames: 2,
    senses: { speed: (state) => state.velocity("crate").linear[1] },
  });
  assert.equal([...frames][1].senses.speed.toFixed(4), (-9.81 / 60).toFixed(4));
});

Deno.test("a joint that is no point or hinge has a cone's limits", () => {
  const limitsOf = (joint: Creature["joints"][number]): number[] =>
    joint.type === "point" || joint.type === "hinge"
      ? []
      : [joint.limitXY, joint.limitXZ, joint.twist];
  for (const type of ["slider", "weld"] as const) {
    const { joints } = creature({
      parts: [{ name: "a", sphere: 0.1 }, { name: "b", sphere: 0.1, position: [1, 0, 0] }],
      joints: [{ name: "joint", type, position: [0.5, 0, 0] }],
    });
    assert.deepEqual(limitsOf(joints[0]), [0, 0, 0]);
  }
});
