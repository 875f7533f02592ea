// @ts-types="npm:@types/three@0.187.0"
import type * as Three from "npm:three@0.187.0";
import type { ThreeScene } from "../../../../model/scene/three_scene.ts";
import type { Request } from "../request.ts";

/** Gives a function that lights `scene` as a request says, with shadows if it asks for them. */
export function lamps(
  THREE: typeof Three,
  { light: toLight }: ThreeScene,
  scene: Three.Scene,
): (request: Request, meshes: readonly Three.Mesh[]) => void {
  /** A sun's shadow map covers the parts up to this large and this far from the eye, in metres. */
  const REACH = 100;
  const MAP_SIDE = { DirectionalLight: 2048, SpotLight: 1024, PointLight: 512 };
  let lights: Three.Light[] = [], kinds = "";

  function castersAround(meshes: readonly Three.Mesh[], eye: Three.Vector3): Three.Sphere {
    const all = new THREE.Sphere();
    for (const { geometry, position, quaternion } of meshes) {
      if (!geometry.boundingSphere) geometry.computeBoundingSphere();
      const own = geometry.boundingSphere!.clone();
      own.center.applyQuaternion(quaternion).add(position);
      if (own.radius < REACH && own.distanceToPoint(eye) < REACH) all.union(own);
    }
    return all.isEmpty() ? new THREE.Sphere(eye, REACH) : all;
  }

  function aimShadow(light: Three.Light, { center, radius }: Three.Sphere, far: number): void {
    const { shadow, target } = light as Three.DirectionalLight;
    const side = MAP_SIDE[light.type as keyof typeof MAP_SIDE];
    shadow.mapSize.set(side, side);
    // Without this, light leaks in where a part touches the ground.
    shadow.normalBias = 3 * radius / side;
    Object.assign(shadow.camera, { near: 0.02, far });
    if (light instanceof THREE.DirectionalLight) {
      light.position.copy(center).addScaledVector(target.position, -2 * radius);
      Object.assign(shadow.camera, { left: -radius, right: radius, top: radius, bottom: -radius });
    }
    shadow.camera.updateProjectionMatrix();
  }

  return ({ lights: wanted, shadows, eye }, meshes) => {
    // A light that has only moved keeps its shadow map.
    const now = JSON.stringify(wanted.map((each) => ({ ...each, position: 0, direction: 0 })));
    if (now !== kinds) {
      for (const light of lights) light.removeFromParent().dispose();
      lights = wanted.map(toLight);
      for (const light of lights) scene.add(light);
      kinds = now;
    }
    const casters = shadows && castersAround(meshes, new THREE.Vector3(...eye.position));
    lights.forEach((light, i) => {
      const { type, position, direction } = wanted[i];
      if (type === "ambient") return;
      light.position.set(...position);
      (light as Partial<Three.SpotLight>).target?.position.set(...direction);
      light.castShadow = shadows;
      if (casters) aimShadow(light, casters, eye.far);
    });
  };
}
