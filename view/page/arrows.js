// @ts-check
/// <reference lib="dom" />

import { THREE } from "./three.js";

/**
 * Lines that show forces, through whatever is in front of them.
 * @param {string} color
 * @param {number} size The length of the greatest force, as a share of the camera's distance.
 */
export function createArrows(color, size) {
  const material = new THREE.LineBasicMaterial({
    color,
    depthTest: false,
    transparent: true,
    fog: false,
  });
  const lines = new THREE.LineSegments(new THREE.BufferGeometry(), material);
  lines.frustumCulled = false;
  return {
    lines,

    /**
     * @param {Float32Array} arrows A point and a force for each.
     * @param {number} distance
     */
    show(arrows, distance) {
      const ends = arrows.map((value, i) =>
        i % 6 < 3 ? value : arrows[i - 3] + size * distance * value
      );
      lines.geometry.dispose();
      lines.geometry = new THREE.BufferGeometry().setAttribute(
        "position",
        new THREE.BufferAttribute(ends, 3),
      );
    },
  };
}
