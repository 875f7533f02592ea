// What the benchmark's eye looks at. It stands at a height of 1.2 m and looks along X.

import { THREE } from "../deps.ts";
import * as cortex from "../mod.ts";
import type { Body, CreatureSpec, Image } from "../mod.ts";

const { body, box, creature, floor, fullRetina, seededRandom, sphere } = cortex;

/** A fixed head with one full RGB eye. */
export function watcher(side: number): Body {
  const retina = fullRetina(side, side);
  const retinas = { red: retina, green: retina, blue: retina };
  const spec = { name: "head", sphere: 0.1, mass: 0 };
  const made = creature({ parts: [spec], eyes: [{ name: "eye", position: [0, 0, 0], retinas }] });
  return body(made, { position: [0, 1.2, 0] });
}

/** A texture of 256 × 256 in which no two neighbours are alike. */
function noise(seed: number): Image {
  const random = seededRandom(seed);
  const data = new Uint8Array(4 * 256 * 256).map((_, i) => i % 4 < 3 ? 256 * random() : 255);
  return { width: 256, height: 256, data };
}

/**
 * A floor, and ten boxes and ten spheres that fall into a heap, which fills much of the eye's
 * field. If textured, each has a texture of its own.
 */
export function heap(isTextured: boolean): Body[] {
  const random = seededRandom(1);
  const textured = (seed: number): { texture?: Image } =>
    isTextured ? { texture: noise(seed) } : {};
  const props = Array.from({ length: 20 }, (_, i) => {
    const layer = i >> 2, column = i % 4;
    const position = [5 + random(), 0.5 + 0.85 * layer, column - 1.6 + random() / 5] as const;
    const options = { position, color: Math.floor(0xffffff * random()), ...textured(i) };
    return (layer + column) % 2 ? box([0.7, 0.7, 0.7], options) : sphere(0.4, options);
  });
  return [floor(textured(20)), ...props];
}

const LINK = 0.4;

/** A ribbed link of 10,000 triangles that lies along Z. Its vertices are shared, which suits gl. */
function linkMesh(): CreatureSpec["parts"][number]["mesh"] {
  const outline = Array.from({ length: 101 }, (_, i) => {
    const bulge = Math.sin(Math.PI * i / 100) ** 0.3;
    return new THREE.Vector2(bulge * (0.12 + 0.008 * Math.cos(i / 2)), LINK * (i / 100 - 0.5));
  });
  const { attributes, index } = new THREE.LatheGeometry(outline, 50).rotateX(Math.PI / 2);
  return {
    positions: Float32Array.from(attributes.position.array),
    normals: Float32Array.from(attributes.normal.array),
    indices: Uint32Array.from(index!.array),
  };
}

/** A floor, and a robot of 200,000 triangles, all in sight: four arms of five links, which swing. */
export function robot(): Body[] {
  const links = Array.from({ length: 20 }, (_, i) => ({ arm: Math.floor(i / 5), link: i % 5 }));
  const nameOf = (arm: number, link: number): string => `link ${arm} ${link}`;
  const placeOf = (arm: number, link: number) => [0.3 * arm, 0, LINK * link + 0.15 * arm] as const;
  const made = creature({
    name: "robot",
    parts: links.map(({ arm, link }) => ({
      name: nameOf(arm, link),
      mesh: linkMesh(),
      position: placeOf(arm, link),
      mass: link === 0 ? 0 : 1,
      color: link % 2 ? "orange" : "silver",
    })),
    joints: links.filter(({ link }) => link > 0).map(({ arm, link }) => ({
      name: nameOf(arm, link),
      type: "hinge",
      position: placeOf(arm, link - 0.5),
      parts: [nameOf(arm, link - 1), nameOf(arm, link)],
      collide: false,
    })),
  });
  return [floor(), body(made, { position: [4.6, 1.9, -0.4] })];
}
