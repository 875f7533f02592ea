// An MJCF model moves as it does in a MuJoCo that Cortex never touches.

import {
  body,
  box,
  drive,
  hearing,
  jointState,
  loadCreature,
  pressure,
  run,
  touch,
  vision,
  withSenses,
  world,
} from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { ROOT } from "../tools.ts";
import { ARM, CRANE, named } from "./models.ts";
import { compareRuns, openPlain } from "./plain_mujoco.ts";

const crane = await loadCreature(CRANE);
const openCrane = () => openPlain(CRANE, `${ROOT}/fixtures/robots`);

function assertAlike({ error, travel }) {
  assert.ok(travel > 0.2, `the joints move by only ${travel}`);
  assertClose(error, 0, 1e-6, "the difference from plain MuJoCo");
}

Deno.test("jointState is MuJoCo's qpos, with tendons, equalities, stacked joints and a fluid", () => {
  using plain = openCrane();
  assertAlike(compareRuns(crane, plain));
});

Deno.test("senses change nothing in how a model moves", () => {
  using plain = openCrane();
  const sensing = withSenses(crane, {
    skin: { spacing: 0.02 },
    ears: [{ name: "ear", position: [0, 0.7, 0] }],
  });
  const senses = {
    touch: touch("crane"),
    pressure: pressure("crane"),
    sight: vision("crane"),
    ears: hearing("crane"),
  };
  assertAlike(compareRuns(sensing, plain, [], senses));
});

Deno.test("skin on a model feels the model's own floor", () => {
  const scene = world([body(withSenses(crane, { skin: { spacing: 0.01 } }))]);
  const { senses } = [
    ...run(scene, { frames: 30, senses: { pressure: pressure("crane"), touch: touch("crane") } }),
  ].at(-1);
  const weight = 7 * 200 * 4 / 3 * Math.PI * 0.06 * 0.08 * 0.07;
  assertClose(named(senses.pressure, "ball").normal.reduce((a, b) => a + b), weight, 0.03 * weight);
  const { distance, length } = named(senses.touch, "ball");
  assert.ok(distance.some((each, i) => each < length[i]));
});

Deno.test("two models, a URDF and a prop share a world", async () => {
  const bodies = [
    body(crane),
    body(crane, { name: "twin", position: [0, 0, 3] }),
    body(await loadCreature(ARM), { position: [-3, 0, 0] }),
    box([0.2, 0.2, 0.2], { name: "crate", position: [3, 0.3, 0] }),
  ];
  const { senses } = [...run(world(bodies), {
    frames: 120,
    senses: {
      twin: jointState("twin"),
      crane: jointState("crane"),
      arm: jointState("arm"),
      crate: (state) => state.pose("crate"),
    },
    act: () => [drive("twin", { travel: -0.3 }), drive("arm", { elbow: 1 })],
  })].at(-1);
  const positions = [["twin", "travel"], ["crane", "travel"], ["arm", "elbow"]]
    .map(([who, joint]) => named(senses[who], joint).position);
  assertClose(positions, [-0.3, 0, 1], 0.03);
  assertClose(senses.crate.position, [3, 0.1, 0], 0.005);
});
