// @ts-types="npm:@types/three@0.187.0"
import type * as Three from "npm:three@0.187.0";

/** Readies a new object to cast and receive shadows, and returns it. */
export function shadowed(THREE: typeof Three, object: Three.Mesh): Three.Mesh {
  /** The faces of a closed surface, each weighted by its area, point nowhere on balance. */
  function isClosed({ index, attributes: { position } }: Three.BufferGeometry): boolean {
    const face = new THREE.Triangle(), normal = new THREE.Vector3(), sum = new THREE.Vector3();
    let area = 0;
    for (let i = 0, corners = index!.array; i < corners.length; i += 3) {
      face.setFromAttributeAndIndices(position, corners[i], corners[i + 1], corners[i + 2]);
      sum.addScaledVector(face.getNormal(normal), face.getArea());
      area += face.getArea();
    }
    return sum.length() <= 1e-4 * area;
  }

  /** three.js looks for shadow a little way along the normal, which for a back face is behind it. */
  function liftBackFaces(shader: Three.WebGLProgramParametersWithUniforms): void {
    shader.vertexShader = shader.vertexShader.replace(
      "#include <shadowmap_vertex>",
      "transformedNormal *= -sign(dot(transformedNormal, mvPosition.xyz));\n$&",
    );
  }

  // A solid casts with its far side, so that its lit side is not speckled. A sheet has only one.
  const { geometry } = object, materials = object.material as Three.Material[];
  geometry.userData.isClosed ??= isClosed(geometry);
  for (const material of materials) {
    material.shadowSide = geometry.userData.isClosed ? THREE.BackSide : THREE.DoubleSide;
    if (material.side === THREE.DoubleSide) material.onBeforeCompile = liftBackFaces;
  }
  object.castShadow = materials.some(({ transparent }) => !transparent);
  object.receiveShadow = true;
  return object;
}
