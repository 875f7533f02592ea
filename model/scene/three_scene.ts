// @ts-types="npm:@types/three@0.187.0"
import type * as Three from "npm:three@0.187.0";
import type { Light } from "./light.ts";
import type { Material, Mesh, Texture } from "./mesh.ts";

/** How surfaces are drawn. `{ shading: "lambert", mipmaps: false }` matches the CPU eye. */
export interface ThreeStyle {
  readonly shading: "lambert" | "standard";
  readonly mipmaps: boolean;
}

/** Makes three.js objects of our plain data. */
export interface ThreeScene {
  /** A new object, at the origin. Objects made of the same data share geometry and textures. */
  mesh(mesh: Mesh, materials: readonly Material[]): Three.Mesh;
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
    { positions, normals, uvs, colors, indices, groups }: Mesh,
  ): Three.BufferGeometry {
    const geometry = new THREE.BufferGeometry();
    geometry.setAttribute("position", new THREE.BufferAttribute(positions, 3));
    geometry.setAttribute("normal", new THREE.BufferAttribute(normals, 3));
    if (uvs) geometry.setAttribute("uv", new THREE.BufferAttribute(uvs, 2));
    if (colors) geometry.setAttribute("color", new THREE.BufferAttribute(colors, 4));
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
    const object = new THREE.Mesh(
      share(keys, data, () => toGeometry(data)),
      materials.map((material) => toMaterial(material, data, keys)),
    );
    used.set(object, keys);
    return object;
  }

  function release(object: Three.Mesh): void {
    for (const material of [object.material].flat()) material.dispose();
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

  return { mesh, release, light };
}
