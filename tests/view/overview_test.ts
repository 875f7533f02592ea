import { body, creature, overview, world } from "../../mod.ts";
import { assertClose } from "../assert.ts";

Deno.test("an overview centres on a mechanism and its base, not on its walls or bare frames", () => {
  const crane = creature({
    parts: [
      { name: "base", box: [1, 1, 1], position: [0, 0.5, 0], mass: 0 },
      { name: "jib", box: [1, 1, 1], position: [0, 1.5, 0] },
      { name: "wall", box: [1, 9, 9], position: [20, 0, 0], mass: 0 },
      { name: "frame", shapes: [], position: [0, 0, 30] },
    ],
    joints: [{ name: "slew", type: "hinge", position: [0, 1, 0], parts: ["base", "jib"] }],
  });
  assertClose(overview(world([body(crane)])).lookAt, [0, 1, 0], 1e-6);
});
