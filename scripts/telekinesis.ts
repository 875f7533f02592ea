// A sense and an effector of one's own: feel a thing that is out of reach, and lift it.

import { box, type Effects, push, type Sense, type Vec3 } from "../mod.ts";
import { simulationScript } from "./lib/simulation.ts";
import { studio } from "./lib/studio.ts";

interface Grip {
  readonly name: string;
  readonly mass: number;
  readonly position: Vec3;
  readonly velocity: Vec3;
}

/** Feels every part that is tagged "loose". */
const grip: Sense<Grip[]> = (state) =>
  state.parts.filter(({ part }) => part.tags.includes("loose")).map(({ body, part }) => ({
    name: body.name,
    mass: part.mass,
    position: state.pose(body).position,
    velocity: state.velocity(body).linear,
  }));

/** Bears a thing's weight, and draws it to a height as a damped spring would. */
function lift({ name, mass, position, velocity }: Grip, height: number): Effects {
  const acceleration = 9.81 + 16 * (height - position[1]) - 8 * velocity[1];
  return push(name, { force: [0, mass * acceleration, 0] });
}

const crates = [1, 20, 400].map((mass, i) =>
  box([0.6, 0.6, 0.6], {
    name: `${mass} kg`,
    mass,
    tags: ["loose"],
    color: "peru",
    position: [1.2 * (i - 1), 0.3, 0],
  })
);

await simulationScript(
  { about: "Lifts crates to 1.5 m without touching them.", frames: 180 },
  async (_, show) => {
    let held: Grip[] = [];
    const frames = show(studio(crates), {
      title: "Telekinesis",
      camera: { position: [1.5, 2, 4.5], lookAt: [0, 0.9, 0] },
      senses: { grip },
      act: ({ senses }) => senses.grip.map((thing) => lift(thing, 1.5)),
    });
    for await (const { senses } of frames) held = senses.grip;
    for (const { name, position } of held) console.log(`${name} is at ${position[1].toFixed(2)} m`);
  },
);
