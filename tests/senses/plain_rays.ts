// Slow, obvious ray casts by three.js, against which the fast senses are checked.
import { THREE } from "../../deps.ts";

/** Each part of a state: its triangles in the world, or for a ball its true sphere. */
export function shapesOf(state) {
  return state.parts.map(({ body, part, label }) => {
    const { position, rotation } = state.pose(body, part.name);
    const matrix = new THREE.Matrix4().compose(
      new THREE.Vector3(...position),
      new THREE.Quaternion(...rotation).normalize(),
      new THREE.Vector3(1, 1, 1),
    );
    const { positions, indices } = part.mesh;
    const corner = (i) =>
      new THREE.Vector3().fromArray(positions, 3 * indices[i]).applyMatrix4(matrix);
    const triangles = Array.from(
      { length: indices.length / 3 },
      (_, t) => new THREE.Triangle(corner(3 * t), corner(3 * t + 1), corner(3 * t + 2)),
    );
    const { radius } = part.collider;
    return {
      part,
      label,
      matrix,
      triangles,
      ball: radius && new THREE.Sphere(new THREE.Vector3(...position), radius),
    };
  });
}

const point = new THREE.Vector3(), normal = new THREE.Vector3();

/** The nearest triangle along a ray: how far it is, and whether it was met from behind. */
export function firstTriangle(ray, triangles, { frontOnly = false, near = 0 } = {}) {
  let first = { distance: Infinity, isBehind: false };
  for (const triangle of triangles) {
    if (!ray.intersectTriangle(triangle.a, triangle.b, triangle.c, frontOnly, point)) continue;
    const distance = point.distanceTo(ray.origin);
    if (distance < near || distance >= first.distance) continue;
    first = { distance, isBehind: triangle.getNormal(normal).dot(ray.direction) > 0 };
  }
  return first;
}

/** How far a ray goes before it is in a closed shape. */
export function distanceTo(ray, { ball, triangles }) {
  if (ball) {
    return ball.containsPoint(ray.origin)
      ? 0
      : ray.intersectSphere(ball, point)?.distanceTo(ray.origin) ?? Infinity;
  }
  const { distance, isBehind } = firstTriangle(ray, triangles);
  return isBehind ? 0 : distance;
}
