// Draws docs/images/shadow_hand.png from Gymnasium-Robotics' hand/manipulate_block.xml.
// Usage: deno run --allow-read --allow-write tests/robots/picture.ts PATH

import {
  body,
  camera,
  dashboard,
  drive,
  loadCreature,
  pressure,
  run,
  saveImage,
  withSenses,
  world,
} from "../../mod.ts";
import { ROOT } from "../tools.ts";

const model = await loadCreature(Deno.args[0], { onWarning() {} });
const parts = model.parts.map(({ name }) => name).filter((name) =>
  /palm|carpal|proximal|middle|distal/.test(name)
);
const hand = body(withSenses(model, { skin: { spacing: 0.002, length: 0.003, parts } }));

const GRIP = {
  FFJ2: 1,
  MFJ2: 1,
  RFJ2: 1,
  LFJ2: 1,
  FFJ1: 1.2,
  MFJ1: 1.2,
  RFJ1: 1.2,
  LFJ1: 1.2,
  THJ4: 0.3,
  THJ3: 1.1,
  THJ1: -0.3,
  THJ0: -0.7,
};
const closedBy = (share) =>
  Object.fromEntries(
    Object.entries(GRIP).map(([joint, angle]) => [`robot0:A_${joint}`, share * angle]),
  );

const { senses, ...frame } = [...run(world([hand], { fps: 50, background: "#4a6484" }), {
  frames: 150,
  senses: { pressure: pressure(hand), state: (state) => state },
  act: ({ time }) => drive(hand, closedBy(Math.min(Math.max(time - 0.5, 0), 1))),
})].at(-1);

const place = { position: [1.13, 0.39, -0.99], lookAt: [1, 0.17, -0.925], width: 480, height: 326 };
const scene = camera({ ...place, shadows: true, antialias: true })(senses.state);
const loaded = senses.pressure.filter(({ normal }) => normal.some((force) => force > 0))
  .map((entry) => ({ ...entry, name: entry.name.replace("robot0:", "") }));
const picture = dashboard({ ...frame, senses: { "": scene, pressure: loaded } }, {
  title: "Shadow hand",
});
await saveImage(`${ROOT}/docs/images/shadow_hand.png`, picture);
