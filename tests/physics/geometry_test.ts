// Hulls, round fits, mass properties and rays, against closed forms.
import { THREE } from "../../deps.ts";
import {
  axisAngle,
  body,
  capsule,
  creature,
  cylinder,
  rotate,
  seededRandom,
  touch,
  withSenses,
} from "../../mod.ts";
import { bodyModelOf } from "../../physics/body_model.ts";
import { convexHull } from "../../physics/geometry/convex.ts";
import { assert, assertClose } from "../assert.ts";
import { lump, meshOf, stateOf } from "../senses/scenes.ts";

const askew = (geometry) => geometry.rotateX(0.4).rotateZ(1).translate(1, 2, 3);
const modelOf = (part) => bodyModelOf(lump(part)).parts[0];
const shapeOf = (geometry) => modelOf({ mesh: meshOf(askew(geometry)) }).shapes[0];

/** How far the furthest point is outside any of a hull's planes. */
function furthestOutside(points, { planes }) {
  let furthest = 0;
  for (let i = 0; i < points.length; i += 3) {
    for (let p = 0; p < planes.length; p += 4) {
      const height = points[i] * planes[p] + points[i + 1] * planes[p + 1] +
        points[i + 2] * planes[p + 2];
      furthest = Math.max(furthest, height - planes[p + 3]);
    }
  }
  return furthest;
}

Deno.test("a hull holds every point, where many lie in one plane too", () => {
  const random = seededRandom(1), size = () => 0.2 + random();
  for (let sides = 3; sides < 40; sides++) {
    const points =
      askew(new THREE.CylinderGeometry(size(), size(), size(), sides)).attributes.position.array;
    assert.ok(furthestOutside(points, convexHull(points)) < 1e-5);
  }
});

Deno.test("a dense egg collides as a hull of 256 corners that is within 1% of its size", () => {
  const egg = new THREE.SphereGeometry(1, 80, 60).scale(1, 0.7, 0.8),
    { type, points } = shapeOf(egg);
  assert.deepEqual([type, points.length / 3], ["hull", 256]);
  assert.ok(furthestOutside(egg.attributes.position.array, convexHull(points)) < 0.02);
});

Deno.test("a mesh that is round to the eye collides as a ball, a cylinder or a capsule", () => {
  const axis =
    askew(new THREE.BufferGeometry().setFromPoints([new THREE.Vector3(0, 1, 0)])).translate(
      -1,
      -2,
      -3,
    ).attributes.position.array;
  for (
    const [geometry, type, size] of [
      [new THREE.SphereGeometry(0.5, 32, 16), "sphere", [0.5, 0]],
      [new THREE.IcosahedronGeometry(0.5, 4), "sphere", [0.5, 0]],
      [new THREE.CylinderGeometry(0.5, 0.5, 3, 24), "cylinder", [0.5, 3]],
      [new THREE.CylinderGeometry(0.5, 0.5, 0.01, 300), "cylinder", [0.5, 0.01]],
      // Its inertia is the same about every axis.
      [new THREE.CylinderGeometry(1, 1, Math.sqrt(3), 256), "cylinder", [1, Math.sqrt(3)]],
      [new THREE.CapsuleGeometry(0.1, 0.5, 8, 32), "capsule", [0.1, 0.5]],
    ]
  ) {
    const shape = shapeOf(geometry);
    assert.equal(shape.type, type);
    assertClose([shape.radius, shape.length ?? 0, ...shape.position], [...size, 1, 2, 3], 1e-3);
    const along = rotate(shape.rotation, [0, 1, 0]).reduce(
      (sum, value, i) => sum + value * axis[i],
      0,
    );
    if (type !== "sphere") assertClose(Math.abs(along), 1, 1e-6);
  }
});

Deno.test("a pencil, a cone, a die and a lentil keep their facets", () => {
  for (
    const geometry of [
      new THREE.CylinderGeometry(0.1, 0.1, 2, 12),
      new THREE.CylinderGeometry(0.9, 1, 1, 64),
      new THREE.IcosahedronGeometry(1, 1),
      new THREE.SphereGeometry(1, 32, 16).scale(1, 0.9, 1),
    ]
  ) assert.equal(shapeOf(geometry).type, "hull");
});

Deno.test("inertia follows the closed forms, for meshes and for several shapes too", () => {
  const sorted = (part) => modelOf({ mass: 12, ...part }).mass.moments.toSorted((a, b) => a - b);
  assertClose(sorted({ cylinder: [1, 2] }), [6, 7, 7], 1e-9);
  assertClose(sorted({ capsule: [1, 0] }), [4.8, 4.8, 4.8], 1e-9);
  // The straight part is 3/5 of its volume, and each end's centre of mass lies 3/8 beyond it.
  const across = 7.2 * (1 / 4 + 4 / 12) + 4.8 * (83 / 320 + (1 + 3 / 8) ** 2);
  assertClose(sorted({ capsule: [1, 2] }), [7.2 / 2 + 4.8 * 0.4, across, across], 1e-9);
  const brick = { mesh: meshOf(askew(new THREE.BoxGeometry(1, 2, 3))) };
  assertClose([...sorted(brick), ...modelOf(brick).mass.centre], [5, 10, 13, 1, 2, 3], 1e-5);
  const dumbbell = { shapes: [-2, 4].map((x) => ({ sphere: 1, position: [x, 0, 0] })) };
  assertClose(
    [...sorted(dumbbell), ...modelOf(dumbbell).mass.centre],
    [4.8, 112.8, 112.8, 1, 0, 0],
    1e-9,
  );
  assertClose(sorted({ sphere: 1, inertia: [3, 3, 5, 1, 0, 0] }), [2, 4, 5], 1e-9);
});

/** The distance along a ray into a solid, found in tiny steps from whether points are inside it. */
function marched(isInside, origin, direction, far) {
  for (let t = 0; t < far; t += 1e-3) {
    if (isInside(origin.map((x, i) => x + t * direction[i]))) return t;
  }
  return far;
}

Deno.test("rays and feelers meet capsules and cylinders where their equations say", () => {
  const rotation = axisAngle([1, 2, 3], 1), inward = axisAngle([1, 2, 3], -1);
  const probe = body(
    withSenses(creature({ parts: [{ name: "probe", sphere: 0.3 }] }), {
      skin: { spacing: 0.06, length: 1 },
    }),
    { position: [0.45, 0.4, -0.25] },
  );
  const { origins, normals } = probe.creature.parts[0].skin;
  for (
    const [make, isInside] of [
      [cylinder, ([x, y, z]) => Math.hypot(x, z) <= 0.4 && Math.abs(y) <= 0.3],
      [capsule, ([x, y, z]) => Math.hypot(x, Math.max(0, Math.abs(y) - 0.3), z) <= 0.4],
    ]
  ) {
    const state = stateOf([probe, make(0.4, 0.6, { rotation })]),
      [{ distance }] = touch(probe)(state);
    const holds = (point) => isInside(rotate(inward, point));
    distance.forEach((felt, i) => {
      const origin = probe.position.map((x, axis) => x + origins[3 * i + axis]),
        direction = [...normals.subarray(3 * i, 3 * i + 3)];
      const hit = state.castRay(origin, direction, { ignore: probe, maxDistance: 1 });
      assertClose(
        [felt, hit?.distance ?? 1],
        Array(2).fill(marched(holds, origin, direction, 1)),
        1.1e-3,
      );
      const along = (step) => hit.point.map((x, axis) => x + step * hit.normal[axis]);
      if (hit?.distance > 0) {
        assert.deepEqual([holds(along(-1e-5)), holds(along(1e-5))], [true, false]);
      }
    });
    assert.ok(distance.includes(0) && distance.filter((each) => each > 0 && each < 1).length > 10);
  }
});

Deno.test("a part is hit as its shapes, not as its look, and a bare frame not at all", () => {
  const shapes = [{
    box: [1, 1, 1],
    position: [2, 0, 0],
    rotation: axisAngle([0, 0, 1], Math.PI / 4),
  }, { sphere: 0.5, position: [-2, 0, 0] }];
  const state = stateOf([lump({ box: [9, 9, 9], shapes }), lump({ name: "frame", shapes: [] })]);
  const heights = [2, -2, 0].map((x) => state.castRay([x, 5, 0], [0, -1, 0])?.point[1] ?? -1);
  assertClose(heights, [Math.SQRT1_2, 0.5, -1], 1e-6);
});
