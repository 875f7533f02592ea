// Cases about resting and sliding contacts.

import {
  type Body,
  body,
  box,
  contract,
  creature,
  floor,
  loadCreature,
  push,
  rotate,
  setGravity,
  sphere,
  type Vec3,
} from "../../mod.ts";
import { type Case, G, type Start, wait, WEIGHTLESS } from "./case.ts";

const FRICTION = 0.5;
const hand = await loadCreature(new URL("../../fixtures/hand/hand.glb", import.meta.url));

/** How far a cube is clear of a table when it has dropped a twentieth of its size, at worst. */
export function hover(start: Start, size: number, speed: number): number {
  const table = box([1, 0.2, 1], { mass: 0, position: [-0.5, -0.1, 0] });
  const clearances = [1, 1.7, 2.4].map((back) => {
    const cube = box([size, size, size], { position: [-back * size, size / 2, 0] });
    using simulation = start([table, cube]);
    const at = (): Vec3 => simulation.state.pose(cube).position;
    while (at()[1] > 0.45 * size && simulation.state.time < 20) {
      const lag = speed - simulation.state.velocity(cube).linear[0];
      simulation.step(push(cube, { force: [FRICTION * G + 20 * lag, 0, 0] }));
    }
    return at()[0] - size / 2;
  });
  return Math.max(0, ...clearances);
}

/** How far a 100 g block slips in so many seconds, pinched by a finger on a damped hinge. */
export function gripSlip(start: Start, newtons: number, damping: number, seconds: number): number {
  const pad = { box: [0.01, 0.04, 0.14], friction: 0.8 } as const, lever = 0.1;
  const tongs = body(creature({
    parts: [
      { ...pad, name: "jaw", mass: 0, position: [-0.025, 0, 0.07] },
      { ...pad, name: "finger", mass: 0.05, position: [0.025, 0, 0.07] },
    ],
    joints: [{
      name: "pin",
      type: "hinge",
      axis: [0, 1, 0],
      position: [0.025, 0, 0],
      parts: ["jaw", "finger"],
      damping,
    }],
    muscles: [{
      name: "pinch",
      part: "finger",
      against: "jaw",
      axis: [0, -1, 0],
      strength: newtons * lever,
    }],
  }));
  const block = box([0.04, 0.03, 0.03], { mass: 0.1, friction: 0.8, position: [0, 0, lever] });
  using simulation = start([tongs, block], WEIGHTLESS);
  simulation.step(contract(tongs, { pinch: 1000 }));
  wait(simulation, 0.5);
  simulation.step(setGravity([0, -G, 0]));
  wait(simulation, seconds);
  const [x, y, z] = simulation.state.pose(block).position;
  return Math.hypot(x, y, z - lever);
}

/** How deep the hand's corners end up in a ball that it closes on with all its strength. */
export function fingerDepth(start: Start, radius: number, mass: number): number {
  const fist = body(hand), ball = sphere(radius, { mass, position: [0, 0.028 + radius, -0.03] });
  const flexors = hand.muscles.filter(({ name }) => name.endsWith("flex"));
  using simulation = start([floor(), fist, ball]);
  for (let neurons = 0; neurons < 120; neurons++) {
    simulation.step(contract(fist, Object.fromEntries(flexors.map(({ name }) => [name, neurons]))));
  }
  const { state } = simulation, centre = state.pose(ball).position;
  let deepest = 0;
  for (const { name, mesh: { positions } } of hand.parts) {
    const { position, rotation } = state.pose(fist, name);
    for (let i = 0; i < positions.length; i += 3) {
      const corner = rotate(rotation, [positions[i], positions[i + 1], positions[i + 2]]);
      const distance = Math.hypot(...corner.map((x, axis) => x + position[axis] - centre[axis]));
      deepest = Math.max(deepest, radius - distance);
    }
  }
  return deepest;
}

/** The height of the top cube's centre, 4 s after a slightly crooked tower was built. */
export function towerHeight(start: Start, size: number, count: number): number {
  const cubes = Array.from({ length: count }, (_, i) =>
    box([size, size, size], {
      name: `cube-${i}`,
      mass: 700 * size ** 3,
      position: [i % 2 * size / 50, (i + 0.5) * size, 0],
    }));
  using simulation = start([floor(), ...cubes]);
  wait(simulation, 4);
  return simulation.state.pose(cubes[count - 1]).position[1];
}

/** The speed of a frictionless thing that has crossed the join of two flush boxes at 1 m/s. */
function speedPastSeam(start: Start, make: (options: object) => Body): number {
  const slabs = [-1, 1].map((x) => box([2, 0.2, 2], { mass: 0, position: [x, -0.1, 0] }));
  const thing = make({ position: [-0.4, 0.05, 0.1], velocity: [1, 0, 0], friction: 0 });
  using simulation = start([...slabs, thing]);
  wait(simulation, 1);
  return simulation.state.velocity(thing).linear[0];
}

const PLATE = { side: 0.2, speed: 2, spin: 20, inertia: 0.2 ** 2 / 6 };

/** Coulomb's law for the plate on its four corners, integrated in tiny steps. */
function idealPlateSlide(): number {
  const dt = 1e-4, reach = PLATE.side / Math.SQRT2;
  let x = 0, angle = Math.PI / 4, speed = 0, spin = 0;
  for (let t = 0; t < 1; t += dt) {
    // It is thrown during the first frame.
    const thrust = t < 1 / 60 ? 60 : 0;
    let force = thrust * PLATE.speed, torque = thrust * PLATE.spin * PLATE.inertia;
    for (let corner = 0; corner < 4; corner++) {
      const at = angle + corner * Math.PI / 2;
      const [armX, armY] = [reach * Math.cos(at), reach * Math.sin(at)];
      const [slipX, slipY] = [speed - spin * armY, spin * armX];
      const drag = FRICTION * G / 4 / (Math.hypot(slipX, slipY) || 1);
      force -= drag * slipX;
      torque -= drag * (armX * slipY - armY * slipX);
    }
    speed += force * dt;
    spin += torque / PLATE.inertia * dt;
    x += speed * dt;
    angle += spin * dt;
  }
  return x;
}

function plateSlide(start: Start): number {
  const plate = box([PLATE.side, 0.02, PLATE.side], { position: [0, 0.01, 0] });
  using simulation = start([floor(), plate]);
  wait(simulation, 0.3);
  const torque: Vec3 = [0, 60 * PLATE.spin * PLATE.inertia, 0];
  simulation.step(push(plate, { force: [60 * PLATE.speed, 0, 0], torque }));
  wait(simulation, 1);
  return simulation.state.pose(plate).position[0];
}

const NO_MILLIMETRES = { right: 0, tolerance: 2, digits: 1 };
const SAME_SPEED = { right: 1, tolerance: 0.05, digits: 2 };

/** The cases about contacts. */
export const CONTACT_CASES: readonly Case[] = [
  {
    name: "table edge",
    about: "Hover of a 20 mm cube past the edge, mm",
    ...NO_MILLIMETRES,
    measure: (start) => 1000 * hover(start, 0.02, 0.05),
  },
  {
    name: "grip",
    about: "Slip in 10 s of a firmly pinched block, mm",
    ...NO_MILLIMETRES,
    tolerance: 1,
    measure: (start) => 1000 * gripSlip(start, 6, 0.05, 10),
  },
  {
    name: "fist",
    about: "Depth of the hand's fingers in a ball, mm",
    ...NO_MILLIMETRES,
    measure: (start) => 1000 * fingerDepth(start, 0.025, 0.05),
  },
  {
    name: "small stack",
    about: "Height of the fifth 1 cm cube, mm",
    right: 45,
    tolerance: 2,
    digits: 1,
    measure: (start) => 1000 * towerHeight(start, 0.01, 5),
  },
  {
    name: "seam, ball",
    about: "Speed past the join of two flush boxes, m/s",
    ...SAME_SPEED,
    measure: (start) => speedPastSeam(start, (options) => sphere(0.05, options)),
  },
  {
    name: "seam, box",
    about: "The same for a sliding box, m/s",
    ...SAME_SPEED,
    measure: (start) => speedPastSeam(start, (options) => box([0.1, 0.1, 0.1], options)),
  },
  {
    name: "spinning plate",
    about: "Slide from 2 m/s and 20 rad/s, m",
    right: idealPlateSlide(),
    tolerance: 0.04,
    digits: 2,
    measure: plateSlide,
  },
];
