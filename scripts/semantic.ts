// A sense of one's own: what lies around a body, by its tags.

import { axisAngle, box, place, rotate, type Sense, sphere } from "../mod.ts";
import { simulationScript } from "./lib/simulation.ts";
import { studio } from "./lib/studio.ts";

/** The tags of what a body faces along its X. */
function semantic(name: string): Sense<readonly string[]> {
  return (state) => {
    const { position, rotation } = state.pose(name);
    return state.castRay(position, rotate(rotation, [1, 0, 0]), { ignore: name })?.tags ?? [];
  };
}

const things = [
  sphere(0.4, { color: "red", tags: ["food", "apple"], position: [2, 0.4, -1.5] }),
  box([0.8, 1.6, 0.8], { color: "slategray", tags: ["rock"], position: [-1, 0.8, -2] }),
  box([0.8, 0.8, 0.8], { color: "dodgerblue", tags: ["water"], position: [-2, 0.4, 1] }),
];
const scout = box([0.7, 0.3, 0.2], {
  name: "scout",
  color: "orange",
  mass: 0,
  position: [0, 0.15, 0],
});

await simulationScript(
  { about: "A turning body senses what things are.", frames: 240 },
  async (_, show) => {
    let last = "";
    const frames = show(studio([scout, ...things]), {
      title: "Semantic sense",
      senses: { facing: semantic("scout") },
      act: ({ time }) => place(scout, { rotation: axisAngle([0, 1, 0], time * Math.PI / 2) }),
    });
    for await (const { time, senses } of frames) {
      const facing = senses.facing.join(", ") || "nothing";
      if (facing !== last) console.log(`${time.toFixed(2)} s  ${last = facing}`);
    }
  },
);
