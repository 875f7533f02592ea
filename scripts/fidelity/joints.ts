// Cases about joints: their limits, their stretch, and the energy that they keep.

import {
  type Body,
  body,
  contract,
  creature,
  type CreatureSpec,
  jointState,
  push,
  type Simulation,
  type Vec3,
} from "../../mod.ts";
import { type Case, G, type Start, wait, WEIGHTLESS } from "./case.ts";

type PartSpec = CreatureSpec["parts"][number];

const POST: PartSpec = { name: "post", sphere: 0.005, mass: 0, position: [0, 0, -1] };
const PIN = {
  name: "pin",
  type: "hinge",
  axis: [0, 0, 1],
  position: [0, 0, 0],
  parts: ["post", "rotor"],
} as const;
const CUBE: PartSpec = { name: "rotor", box: [0.2, 0.2, 0.2] };
const CUBE_INERTIA = 0.2 ** 2 / 6;

/** The angle at which a damped rotor comes to rest under 1 N·m. */
function restingAngle(
  start: Start,
  joint: { limit?: [number, number]; stiffness?: number },
): number {
  const rotor = body(creature({
    parts: [POST, CUBE],
    joints: [{ ...PIN, damping: 0.1, ...joint }],
    muscles: [{ name: "turn", part: "rotor", against: "post", axis: [0, 0, 1], strength: 1 }],
  }, { onWarning: () => {} }));
  using simulation = start([rotor], WEIGHTLESS);
  simulation.step(contract(rotor, { turn: 1000 }));
  wait(simulation, 4);
  return jointState(rotor)(simulation.state)[0].position;
}

function chainStretch(start: Start): number {
  const count = 100, pitch = 0.1;
  const links = Array.from({ length: count }, (_, i): PartSpec => ({
    name: `link-${i}`,
    box: [0.04, 0.08, 0.04],
    mass: 0.1,
    position: [0, -pitch * (i + 0.5), 0],
  }));
  const chain = body(creature({
    parts: [POST, ...links],
    joints: links.map(({ name }, i) => ({
      name,
      type: "point",
      position: [0, -pitch * i, 0],
      parts: [links[i - 1]?.name ?? "post", name],
    })),
  }));
  using simulation = start([chain]);
  let lowest = 0;
  wait(simulation, 1, () => {
    lowest = Math.min(lowest, simulation.state.pose(chain, `link-${count - 1}`).position[1]);
  });
  return 100 * (-lowest / (pitch * (count - 0.5)) - 1);
}

/** The percentage of a quantity that is left after so many seconds. */
function percentKept(simulation: Simulation, seconds: number, quantity: () => number): number {
  const before = quantity();
  wait(simulation, seconds);
  return 100 * quantity() / before;
}

function pendulumEnergy(start: Start): number {
  const length = 0.2, radius = 0.01;
  const bob: PartSpec = { name: "rotor", sphere: radius, position: [length, 0, 0] };
  const pendulum = body(creature({ parts: [POST, bob], joints: [PIN] }));
  using simulation = start([pendulum]);
  return percentKept(simulation, 10, () => {
    const { state } = simulation, { linear, angular } = state.velocity(pendulum, "rotor");
    const height = state.pose(pendulum, "rotor").position[1] + length;
    return G * height + Math.hypot(...linear) ** 2 / 2 + (radius * angular[2]) ** 2 / 5;
  });
}

function springEnergy(start: Start): number {
  const stiffness = CUBE_INERTIA * (2 * Math.PI * 2) ** 2;
  const rotor = body(creature({ parts: [POST, CUBE], joints: [{ ...PIN, stiffness }] }));
  using simulation = start([rotor], WEIGHTLESS);
  simulation.step(push(rotor, { part: "rotor", torque: [0, 0, 60 * CUBE_INERTIA] }));
  return percentKept(simulation, 5, () => {
    const [{ position, velocity }] = jointState(rotor)(simulation.state);
    return stiffness * position ** 2 + CUBE_INERTIA * velocity ** 2;
  });
}

function angularMomentum(start: Start): number {
  const spin = 15, size: Vec3 = [0.3, 0.08, 0.08], inertia = (size[0] ** 2 + size[1] ** 2) / 12;
  const offsets = { post: -0.18, rotor: 0.18 }, links = Object.entries(offsets);
  const pair: Body = body(creature({
    parts: links.map(([name, x]) => ({ name, box: size, position: [x, 0, 0] })),
    joints: [PIN],
  }));
  using simulation = start([pair], WEIGHTLESS);
  simulation.step(
    links.map(([part, x]) =>
      push(pair, { part, force: [0, 60 * spin * x, 0], torque: [0, 0, 60 * spin * inertia] })
    ),
  );
  const ofLink = (name: string): number => {
    const [x, y] = simulation.state.pose(pair, name).position;
    const { linear, angular } = simulation.state.velocity(pair, name);
    return x * linear[1] - y * linear[0] + inertia * angular[2];
  };
  return percentKept(simulation, 10, () => ofLink("post") + ofLink("rotor"));
}

const KEPT = { right: 100, tolerance: 10, digits: 0 };

/** The cases about joints. */
export const JOINT_CASES: readonly Case[] = [
  {
    name: "hinge limit",
    about: "Angle at a limit of 1½ turns, rad",
    right: 3 * Math.PI,
    tolerance: 0.03,
    digits: 2,
    measure: (start) => restingAngle(start, { limit: [-3 * Math.PI, 3 * Math.PI] }),
  },
  {
    name: "wound spring",
    about: "Angle of 0.25 N·m/rad under 1 N·m, rad",
    right: 4,
    tolerance: 0.03,
    digits: 2,
    measure: (start) => restingAngle(start, { stiffness: 0.25 }),
  },
  {
    name: "chain",
    about: "Peak stretch of 100 hanging links, %",
    right: 0,
    tolerance: 1,
    digits: 1,
    measure: chainStretch,
  },
  {
    name: "pendulum",
    about: "Energy of a 20 cm pendulum after 10 s, %",
    ...KEPT,
    measure: pendulumEnergy,
  },
  { name: "spring", about: "Energy of a 2 Hz spring after 5 s, %", ...KEPT, measure: springEnergy },
  {
    name: "spinning links",
    about: "Angular momentum at 15 rad/s after 10 s, %",
    ...KEPT,
    measure: angularMomentum,
  },
];
