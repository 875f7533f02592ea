// Cases about things that roll, spin, bounce and fly.

import {
  type Body,
  body,
  box,
  creature,
  floor,
  push,
  sphere,
  type Vec3,
  vestibular,
} from "../../mod.ts";
import { type Case, G, type Start, wait, WEIGHTLESS } from "./case.ts";

/** A body whose mesh is an outline of [radius, z] turned about Z in so many steps. */
function turned(outline: readonly (readonly number[])[], sides: number, position: Vec3): Body {
  const positions: number[] = [], indices: number[] = [];
  outline.forEach(([radius, z], ring) => {
    for (let side = 0; side < sides; side++) {
      const angle = 2 * Math.PI * side / sides;
      positions.push(radius * Math.cos(angle), radius * Math.sin(angle), z);
      const here = ring * sides + side, next = ring * sides + (side + 1) % sides;
      if (ring > 0) indices.push(here - sides, next - sides, here, next - sides, next, here);
    }
  });
  const mesh = { positions: Float32Array.from(positions), indices: Uint32Array.from(indices) };
  return body(creature({ parts: [{ name: "turned", mesh }] }), { position });
}

const SLOPE = 10 * Math.PI / 180;

function wheelSpeed(start: Start): number {
  const wheel = turned([[0, -0.1], [0.1, -0.1], [0.1, 0.1], [0, 0.1]], 256, [0, 0.1, 0]);
  const gravity: Vec3 = [G * Math.sin(SLOPE), -G * Math.cos(SLOPE), 0];
  using simulation = start([floor(), wheel], { gravity });
  wait(simulation, 3);
  return simulation.state.velocity(wheel).linear[0];
}

function denseBall(): Body {
  const steps = 316;
  const outline = Array.from({ length: steps + 1 }, (_, i) => Math.PI * i / steps)
    .map((angle) => [Math.sin(angle), -Math.cos(angle)]);
  return turned(outline, steps, [0, 1.2, 0]);
}

/** Its hull takes a second to find, so the engines share it. */
let madeBall: Body | undefined;

function denseBallHeight(start: Start): number {
  const ball = madeBall ??= denseBall();
  using simulation = start([floor(), ball]);
  wait(simulation, 2);
  return simulation.state.pose(ball).position[1];
}

/** The vertical velocity of a ball that was slid along the floor, and now rolls. */
export function rollingSink(start: Start, radius: number, speed: number): number {
  const ball = sphere(radius, { position: [0, radius, 0], velocity: [speed, 0, 0] });
  using simulation = start([floor(), ball]);
  wait(simulation, 2);
  return simulation.state.velocity(ball).linear[1];
}

function falseAcceleration(start: Start): number {
  // The sensor is at the part's origin, half a metre from the axis of the spin.
  const shapes = [{ box: [0.1, 0.1, 0.1], position: [-0.5, 0, 0] }] as const;
  const top = body(creature({ parts: [{ name: "top", shapes }] }));
  using simulation = start([top], WEIGHTLESS);
  simulation.step(push(top, { torque: [0, 60 * 15 * 0.1 ** 2 / 6, 0] }));
  wait(simulation, 0.5);
  const [{ acceleration: [radial, , tangential] }] = vestibular(top)(simulation.state);
  return 100 * Math.abs(tangential / radial);
}

function farEffect(start: Start): number {
  const ball = sphere(0.1, { restitution: 0.8, position: [0, 1, 0], velocity: [1, 0, 0] });
  const far = sphere(0.1, { name: "far", position: [100, 0.1, 0] });
  const [alone, beside] = [0, 48].map((torque) => {
    using simulation = start([floor(), ball, far]);
    simulation.step(push(far, { torque: [0, torque, 0] }));
    wait(simulation, 2);
    return simulation.state.pose(ball).position;
  });
  return 1000 * Math.hypot(...alone.map((x, axis) => x - beside[axis]));
}

function elasticHeight(start: Start): number {
  const ball = sphere(0.05, { restitution: 1, position: [0, 1.05, 0] });
  using simulation = start([floor(), ball]);
  wait(simulation, 9);
  let highest = 0;
  wait(simulation, 1, () => highest = Math.max(highest, simulation.state.pose(ball).position[1]));
  return highest - 0.05;
}

function shotsThroughWall(start: Start): number {
  const wall = box([0.01, 1, 1], { mass: 0, position: [0.05, 0, 0] });
  const struck = sphere(0.02, { mass: 0.1, restitution: 0.8 });
  const distances = Array.from({ length: 10 }, (_, shot) => 1 + shot / 6);
  return distances.filter((distance) => {
    const shot = sphere(0.02, { mass: 10, position: [-distance, 0, 0], velocity: [100, 0, 0] });
    using simulation = start([wall, struck, shot], WEIGHTLESS);
    wait(simulation, 0.5);
    return [struck, shot].some((ball) => simulation.state.pose(ball).position[0] > 0.05);
  }).length;
}

/** The cases about motion. */
export const MOTION_CASES: readonly Case[] = [
  {
    name: "fine wheel",
    about: "Speed of 256 sides after 3 s down 10°, m/s",
    right: 2 / 3 * G * Math.sin(SLOPE) * 3,
    tolerance: 0.1,
    digits: 2,
    measure: wheelSpeed,
  },
  {
    name: "dense ball",
    about: "Resting height of 200,000 triangles, m",
    right: 1,
    tolerance: 0.01,
    digits: 3,
    measure: denseBallHeight,
  },
  {
    name: "rolling ball",
    about: "Vertical velocity on a level floor, m/s",
    right: 0,
    tolerance: 0.005,
    digits: 3,
    measure: (start) => rollingSink(start, 0.11, 2.8),
  },
  {
    name: "accelerometer",
    about: "Tangential over radial in a steady spin, %",
    right: 0,
    tolerance: 2,
    digits: 1,
    measure: falseAcceleration,
  },
  {
    name: "far body",
    about: "Shift of a bounce by a spin 100 m away, mm",
    right: 0,
    tolerance: 10,
    digits: 0,
    measure: farEffect,
  },
  {
    name: "elastic ball",
    about: "Height after 10 s of bouncing from 1 m, m",
    right: 1,
    tolerance: 0.1,
    digits: 2,
    measure: elasticHeight,
  },
  {
    name: "tunnelling",
    about: "Balls struck through a 1 cm wall, of 10",
    right: 0,
    tolerance: 0,
    digits: 0,
    measure: shotsThroughWall,
  },
];
