import { THREE } from "../../deps.ts";
import type { Material, Mesh } from "./mesh.ts";
import type { Vec3 } from "../math/vector.ts";

function fromThree(geometry: THREE.BufferGeometry, material: Material): Mesh {
  const indices = Uint32Array.from(geometry.index!.array);
  return {
    positions: Float32Array.from(geometry.attributes.position.array),
    normals: Float32Array.from(geometry.attributes.normal.array),
    // three.js counts v from the bottom of an image, and we from the top.
    uvs: Float32Array.from(geometry.attributes.uv.array, (value, i) => i % 2 ? 1 - value : value),
    indices,
    groups: [{ start: 0, count: indices.length / 3, material }],
  };
}

/** A box of the given full extents. Each face (+x, −x, +y, −y, +z, −z) spans all of UV space. */
export function boxMesh(size: Vec3, material: Material): Mesh {
  return fromThree(new THREE.BoxGeometry(...size), material);
}

/** A smooth sphere of 960 triangles, with u for longitude and v for latitude. */
export function sphereMesh(radius: number, material: Material): Mesh {
  return fromThree(new THREE.SphereGeometry(radius, 32, 16), material);
}

/** A smooth capsule along Y, whose straight part is `length` long. */
export function capsuleMesh(radius: number, length: number, material: Material): Mesh {
  return fromThree(new THREE.CapsuleGeometry(radius, length, 8, 32), material);
}

/** A cylinder of 48 sides along Y. Its side and each of its ends span all of UV space. */
export function cylinderMesh(radius: number, length: number, material: Material): Mesh {
  return fromThree(new THREE.CylinderGeometry(radius, radius, length, 48), material);
}
