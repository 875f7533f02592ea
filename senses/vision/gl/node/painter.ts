// @ts-types="npm:@types/three@0.187.0"
import type * as Three from "npm:three@0.187.0";
import type { Material, Mesh } from "../../../../model/scene/mesh.ts";
import type { ThreeScene } from "../../../../model/scene/three_scene.ts";
import type { Request } from "../request.ts";
import type { lamps } from "./lamps.ts";
import type { replica } from "./replica.ts";
import type { shadowed } from "./shadowed.ts";
import type { Surface } from "./surface.ts";

/** Gives the function that answers a request with its pictures. */
export function painter(
  { THREE, renderer, draw }: Surface,
  convert: ThreeScene,
  make: {
    readonly replica: typeof replica;
    readonly lamps: typeof lamps;
    readonly shadowed: typeof shadowed;
  },
): (request: Request) => Uint8Array {
  // Depth and labels are drawn as the four bytes of a float. A label travels as a part's red.
  const wantsDepth = { value: false };
  function writeMeasure({ uniforms, ...shader }: Three.WebGLProgramParametersWithUniforms): string {
    uniforms.wantsDepth = wantsDepth;
    return "uniform bool wantsDepth;\n" + shader.fragmentShader.replace(
      /}\s*$/,
      `uint bits = floatBitsToUint(wantsDepth ? 1.0 / gl_FragCoord.w : diffuse.r);
      gl_FragColor = vec4(uvec4(bits, bits >> 8, bits >> 16, bits >> 24) & 255u) / 255.0; }`,
    );
  }
  function measured(mesh: Mesh, materials: Material[], label: number): Three.Mesh {
    const object = convert.mesh(
      mesh,
      materials.map((material) => ({
        ...material,
        ...material.alphaMode === "blend" && { alphaMode: "mask", alphaCutoff: 1e-6 },
        unlit: true,
        color: [label, 0, 0],
      })),
    );
    for (const material of object.material as Three.Material[]) {
      material.onBeforeCompile = (shader) => shader.fragmentShader = writeMeasure(shader);
    }
    return object;
  }

  const lit = (mesh: Mesh, materials: Material[]): Three.Mesh =>
    make.shadowed(THREE, convert.mesh(mesh, materials));
  const seen = make.replica(THREE, convert, lit), probed = make.replica(THREE, convert, measured);
  const light = make.lamps(THREE, convert, seen.scene);
  const camera = new THREE.PerspectiveCamera();
  renderer.shadowMap.enabled = true;
  renderer.setClearColor(0, 0);

  return (request) => {
    const {
      sceneMessage,
      passes,
      background,
      eye: { position, rotation, fov, width, height, ...clip },
    } = request;
    if (sceneMessage) [seen, probed].forEach(({ setScene }) => setScene(sceneMessage));
    camera.position.set(...position);
    // Our eyes look along X, and three's cameras along −Z.
    camera.quaternion.set(...rotation);
    camera.rotateY(-Math.PI / 2);
    Object.assign(camera, clip, { fov: fov * 180 / Math.PI, aspect: width / height });
    camera.updateProjectionMatrix();

    const size = 4 * width * height, pictures = new Uint8Array(size * passes.length);
    passes.forEach((pass, i) => {
      const { scene, pose } = pass === "color" ? seen : probed;
      const meshes = pose(request);
      if (pass === "color") {
        light(request, meshes);
        scene.background = new THREE.Color(...background);
      }
      wantsDepth.value = pass === "depth";
      draw(scene, camera, [width, height], pictures.subarray(size * i, size * (i + 1)));
    });
    return pictures;
  };
}
