// @ts-types="npm:@types/three@0.187.0"
import type * as Three from "npm:three@0.187.0";
import type { Pose } from "../math/vector.ts";
import type { Light } from "./light.ts";
import type { Material, Mesh, Texture } from "./mesh.ts";

/** How surfaces are drawn. `{ shading: "lambert", mipmaps: false }` matches the CPU eye. */
export interface ThreeStyle {
  readonly shading: "lambert" | "standard";
  readonly mipmaps: boolean;
}

/** A part that carries some of a skinned mesh. */
export interface Bone {
  /** Its place among the world's parts. */
  readonly slot: number;
  /** The skinned part's pose in this part's frame, when both are at rest. */
  readonly rest: Pose;
}

/** Makes three.js objects of our plain data. */
export interface ThreeScene {
  /** A new object, at the origin. Objects made of the same data share geometry and textures. */
  mesh(mesh: Mesh, materials: readonly Material[]): Three.Mesh;
  /** Puts an object, and a skin's bones, where `poses` has a position and a rotation for each slot. */
  place(
    object: Three.Mesh,
    poses: ArrayLike<number>,
    stride: number,
    slot: number,
    bones?: readonly Bone[],
  ): void;
  /** Frees whatever only this object, made by `mesh`, was using. */
  release(object: Three.Mesh): void;
  /** A new light. Its target is its child, so adding the light to a scene is enough. */
  light(light: Light): Three.Light;
}

/**
 * The converter for one copy of three.js. It refers to nothing outside itself, so its source
 * (`String(threeScene)`) also runs in a browser or in Node.
 */
export function threeScene(THREE: typeof Three, { shading, mipmaps }: ThreeStyle): ThreeScene {
  type Resource = { dispose(): void };
  const made = new Map<object, { resource: Resource; users: number }>();
  const used = new WeakMap<Three.Mesh, object[]>();

  /** What `make` gave for `key`, made anew only if nothing uses it now. */
  function share<R extends Resource>(keys: object[], key: object, make: () => R): R {
    const entry = made.get(key) ?? { resource: make(), users: 0 };
    made.set(key, entry);
    entry.users++;
    keys.push(key);
    return entry.resource as R;
  }

  function toGeometry(
    { positions, normals, uvs, colors, indices, groups, skinning }: Mesh,
  ): Three.BufferGeometry {
    const geometry = new THREE.BufferGeometry();
    geometry.setAttribute("position", new THREE.BufferAttribute(positions, 3));
    geometry.setAttribute("normal", new THREE.BufferAttribute(normals, 3));
    if (uvs) geometry.setAttribute("uv", new THREE.BufferAttribute(uvs, 2));
    if (colors) geometry.setAttribute("color", new THREE.BufferAttribute(colors, 4));
    if (skinning) {
      geometry.setAttribute("skinIndex", new THREE.BufferAttribute(skinning.indices, 4));
      geometry.setAttribute("skinWeight", new THREE.BufferAttribute(skinning.weights, 4));
    }
    geometry.setIndex(new THREE.BufferAttribute(indices, 1));
    groups.forEach(({ start, count }, i) => geometry.addGroup(3 * start, 3 * count, i));
    return geometry;
  }

  function toTexture({ image, wrap, nearest }: Texture): Three.Texture {
    const wrappings = {
      repeat: THREE.RepeatWrapping,
      clamp: THREE.ClampToEdgeWrapping,
      mirror: THREE.MirroredRepeatWrapping,
    };
    const texture = new THREE.DataTexture(image.data, image.width, image.height);
    texture.colorSpace = THREE.SRGBColorSpace;
    texture.wrapS = wrappings[wrap[0]];
    texture.wrapT = wrappings[wrap[1]];
    texture.magFilter = nearest ? THREE.NearestFilter : THREE.LinearFilter;
    texture.minFilter = mipmaps ? THREE.LinearMipmapLinearFilter : texture.magFilter;
    texture.generateMipmaps = mipmaps;
    texture.anisotropy = mipmaps ? 8 : 1;
    texture.needsUpdate = true;
    return texture;
  }

  function toMaterial(material: Material, mesh: Mesh, keys: object[]): Three.Material {
    const { alphaMode, roughness, metalness } = material;
    const mapOf = (texture?: Texture): Three.Texture | null =>
      texture && mesh.uvs ? share(keys, texture, () => toTexture(texture)) : null;
    const unlit = {
      color: new THREE.Color(...material.color),
      map: mapOf(material.texture),
      vertexColors: mesh.colors !== undefined,
      opacity: alphaMode === "opaque" ? 1 : material.opacity,
      transparent: alphaMode === "blend",
      depthWrite: alphaMode !== "blend",
      alphaTest: alphaMode === "mask" ? material.alphaCutoff : 0,
      side: material.doubleSided ? THREE.DoubleSide : THREE.FrontSide,
    };
    if (material.unlit) return new THREE.MeshBasicMaterial(unlit);
    const lit = {
      ...unlit,
      emissive: new THREE.Color(...material.emissive),
      emissiveMap: mapOf(material.emissiveTexture),
    };
    return shading === "lambert"
      ? new THREE.MeshLambertMaterial(lit)
      : new THREE.MeshStandardMaterial({ ...lit, roughness, metalness });
  }

  function mesh(data: Mesh, materials: readonly Material[]): Three.Mesh {
    const keys: object[] = [];
    const object = new (data.skinning ? THREE.SkinnedMesh : THREE.Mesh)(
      share(keys, data, () => toGeometry(data)),
      materials.map((material) => toMaterial(material, data, keys)),
    );
    if (object instanceof THREE.SkinnedMesh) {
      const bones = data.skinning!.parts.map(() => new THREE.Bone());
      object.bind(new THREE.Skeleton(bones), new THREE.Matrix4());
      // Its bounds change as it bends.
      object.frustumCulled = false;
    }
    used.set(object, keys);
    return object;
  }

  const position = new THREE.Vector3(),
    rotation = new THREE.Quaternion(),
    unit = new THREE.Vector3(1, 1, 1);

  const place: ThreeScene["place"] = (object, poses, stride, slot, bones = []) => {
    object.position.fromArray(poses, stride * slot);
    object.quaternion.fromArray(poses, stride * slot + 3);
    bones.forEach(({ slot, rest }, i) => {
      const { skeleton } = object as Three.SkinnedMesh;
      position.fromArray(poses, stride * slot), rotation.fromArray(poses, stride * slot + 3);
      skeleton.bones[i].matrixWorld.compose(position, rotation, unit);
      skeleton.boneInverses[i].compose(
        position.set(...rest.position),
        rotation.set(...rest.rotation),
        unit,
      );
    });
  };

  function release(object: Three.Mesh): void {
    for (const material of [object.material].flat()) material.dispose();
    if (object instanceof THREE.SkinnedMesh) object.skeleton.dispose();
    for (const key of used.get(object) ?? []) {
      const entry = made.get(key)!;
      if (--entry.users > 0) continue;
      entry.resource.dispose();
      made.delete(key);
    }
    used.delete(object);
  }

  function light(data: Light): Three.Light {
    const color = new THREE.Color(...data.color);
    // three.js divides a matte surface's light by π, and we do not.
    const intensity = Math.PI * data.intensity;
    const range = Number.isFinite(data.range) ? data.range : 0;
    if (data.type === "ambient") return new THREE.AmbientLight(color, intensity);
    const source = data.type === "point"
      ? new THREE.PointLight(color, intensity, range)
      : data.type === "spot"
      ? new THREE.SpotLight(color, intensity, range, data.angle, data.penumbra)
      : new THREE.DirectionalLight(color, intensity);
    source.position.set(...data.position);
    if ("target" in source) source.add(source.target).target.position.set(...data.direction);
    return source;
  }

  return { mesh, place, release, light };
}
