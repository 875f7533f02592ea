// MuJoCo collides a mesh as its hull, so contacts with concave scenery are our own.
import { THREE } from "../../deps.ts";
import { axisAngle, box, capsule, contacts, cylinder, sphere } from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { after, meshBody } from "./scenes.ts";

const G = 9.81;
/** Shapes 0.2 m high, each named "it". */
const SHAPES = {
  ball: (options) => sphere(0.1, { name: "it", ...options }),
  box: (options) => box([0.2, 0.2, 0.2], { name: "it", ...options }),
  can: (options) => cylinder(0.1, 0.2, { name: "it", ...options }),
  log: (options) =>
    capsule(0.1, 0.2, { name: "it", rotation: axisAngle([1, 0, 0], Math.PI / 2), ...options }),
  hull: ({ friction, ...options }) =>
    meshBody("it", new THREE.CylinderGeometry(0.08, 0.15, 0.2, 5), { friction }, options),
};
const fixed = (name, geometry, position) => meshBody(name, geometry, { mass: 0 }, { position });
const slab = (x) => fixed(`slab ${x}`, new THREE.BoxGeometry(1, 0.2, 1), [x, -0.1, 0]);

Deno.test("on a sheet of few or many triangles, a block slides as far as friction allows", () => {
  for (const cells of [1, 60]) {
    const sheet = fixed("sheet", new THREE.PlaneGeometry(9, 9, cells, cells).rotateX(-Math.PI / 2));
    for (const shape of [SHAPES.box, SHAPES.can, SHAPES.hull]) {
      const it = shape({ position: [-0.5, 0.1, 0.03], velocity: [2, 0, 0], friction: 0.25 });
      assertClose(
        after(60, [sheet, it]).pose(it).position,
        [2 / (0.25 * G) - 0.5, 0.1, 0.03],
        0.02,
      );
    }
  }
});

Deno.test("nothing trips on the joins between flush boxes or meshes, fast or slow", () => {
  const tile = (x) => box([1, 0.2, 1], { mass: 0, position: [x, -0.1, 0] });
  for (const ground of [[0, 1, 2].map(tile), [0, 1, 2].map(slab)]) {
    for (const [name, shape] of Object.entries(SHAPES)) {
      for (const speed of [0.3, 2]) {
        const it = shape({ position: [0.35, 0.1, 0], velocity: [speed, 0, 0], friction: 0 });
        assertClose(after(50, [...ground, it]).velocity(it).linear, [speed, 0, 0], 1e-3, name);
      }
    }
  }
});

Deno.test("what overhangs a mesh's edge stays while its centre is over it, and else falls", () => {
  for (const [name, shape] of Object.entries(SHAPES)) {
    const heightAt = (x) =>
      after(50, [slab(-0.5), shape({ position: [x, 0.1, 0] })]).pose("it").position[1];
    assertClose(heightAt(-0.02), 0.1, 1e-3, name);
    assert.ok(heightAt(0.02) < -0.3, name);
  }
});

Deno.test("a plank lies across two ridges, which share its weight by the lever rule", () => {
  const ridge = new THREE.CylinderGeometry(0.2, 0.2, 2, 3).rotateX(-Math.PI / 2);
  const ridges = [-0.25, 0.75].map((x) => fixed(`ridge ${x}`, ridge, [x, -0.2, 0]));
  const plank = box([2, 0.1, 0.4], { name: "plank", position: [0, 0.1, 0] });
  const state = after(60, [...ridges, plank]), felt = contacts(plank)(state);
  assertClose(state.pose(plank).position, [0, 0.05, 0], 1e-3);
  const loads = ridges.map(({ name }) =>
    felt.filter(({ body }) => body === name).reduce((sum, { force }) => sum + force[1], 0)
  );
  assertClose(loads, [0.75 * G, 0.25 * G], 0.02);
});

Deno.test("a ball rolls to and fro inside a bowl, with the period of a rolling pendulum", () => {
  const bowl = fixed(
    "bowl",
    new THREE.SphereGeometry(1, 96, 96, 0, 2 * Math.PI, Math.PI / 2, Math.PI / 2),
  );
  const ball = SHAPES.ball({ position: [0.9 * Math.sin(0.3), -0.899 * Math.cos(0.3), 0] });
  const quarter = Math.PI / 2 * Math.sqrt(1.4 * 0.9 / G) * (1 + 0.3 ** 2 / 16);
  let crossing;
  after(45, [bowl, ball], {
    watch: (state) => crossing ??= state.pose(ball).position[0] < 0 ? state.time : undefined,
  });
  assertClose(crossing, quarter, 0.03);
});

Deno.test("a sheet stops what is fired at it from either side", () => {
  const wall = fixed("wall", new THREE.PlaneGeometry(4, 4).rotateY(Math.PI / 2));
  for (const side of [-1, 1]) {
    for (const shape of [SHAPES.ball, SHAPES.box]) {
      const it = shape({ position: [side, 0.3, 0.1], velocity: [-100 * side, 0, 0] });
      assertClose(
        after(5, [wall, it], { gravity: [0, 0, 0] }).pose(it).position[0],
        0.1 * side,
        3e-3,
      );
    }
  }
});
