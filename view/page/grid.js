// @ts-check
// The grid is painted on the ground by its own shader. As lines of its own it would fight with the
// ground for depth, and would hang in the air where there is none.

/** @import { THREE } from "./three.js" */

/** The side of a square in metres, or 0 for no grid. */
export const gridCell = { value: 0 };

const PLACE = `
  gridPlace = (modelMatrix * vec4(position, 1.0)).xz;
  gridUpness = (mat3(modelMatrix) * normal).y;
`;

const LINES = `
  if (gridCell > 0.0 && gridUpness > 0.999) {
    vec2 cells = gridPlace / gridCell, pixel = fwidth(cells);
    vec2 onLine = 1.0 - min(abs(fract(cells - 0.5) - 0.5) / pixel, 1.0);
    // Lines fade where squares shrink to a few pixels, or they would shimmer.
    float fade = 1.0 - smoothstep(0.03, 0.25, max(pixel.x, pixel.y));
    diffuseColor.rgb *= 1.0 - 0.3 * fade * max(onLine.x, onLine.y);
  }
`;

/**
 * Has a material show the grid wherever it faces straight up.
 * @param {THREE.Material} material
 */
export function addGrid(material) {
  const shared = "varying vec2 gridPlace; varying float gridUpness; uniform float gridCell;\n";
  material.onBeforeCompile = (shader) => {
    shader.uniforms.gridCell = gridCell;
    shader.vertexShader = shared +
      shader.vertexShader.replace("#include <begin_vertex>", `$&${PLACE}`);
    shader.fragmentShader = shared +
      shader.fragmentShader.replace("#include <color_fragment>", `$&${LINES}`);
  };
}
