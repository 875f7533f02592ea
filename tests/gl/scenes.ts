// Scenes that between them use every kind of light and surface.
import { THREE } from "../../deps.ts";
import { axisAngle, body, box, creature, floor, sphere, world } from "../../mod.ts";
import { PLAIN_MATERIAL } from "../../model/scene/mesh.ts";

function image(side, pixelAt) {
  const pixels = Array.from({ length: side * side }, (_, i) => pixelAt(i % side, i / side | 0));
  return { width: side, height: side, data: Uint8Array.from(pixels.flat()) };
}

const QUILT = image(8, (x, y) => [32 * x, 32 * y, (x + y) % 2 * 255, 255]);
const CALM = image(4, (x, y) => [140 + 20 * x, 200 - 20 * y, 170, 255]);
const SIEVE = image(8, (x, y) => [250, 200, 40, (x >> 1 ^ y >> 1) & 1 ? 255 : 0]);
const MIST = image(8, (x, y) => [40, 250 - 20 * y, 200, 30 * x]);

const texture = (image, wrap = "repeat", nearest = false) => ({
  image,
  wrap: [wrap, wrap],
  nearest,
});

/** A square of side 1.2 that faces +z, in any material. Its UVs run from −0.5 to 1.5. */
export function panel(name, position, material, { colors, turn = 0 } = {}) {
  const mesh = {
    positions: Float32Array.of(-0.6, -0.6, 0, 0.6, -0.6, 0, 0.6, 0.6, 0, -0.6, 0.6, 0),
    uvs: Float32Array.of(-0.5, 1.5, 1.5, 1.5, 1.5, -0.5, -0.5, -0.5),
    indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
    groups: [{ start: 0, count: 2, material: { ...PLAIN_MATERIAL, ...material } }],
    ...colors && { colors: Float32Array.from(colors) },
  };
  const made = creature({ name, parts: [{ name, mesh, mass: 0 }] });
  return body(made, { position, rotation: axisAngle([0, 1, 0], turn) });
}

const solid = (name, position, part) =>
  body(creature({ name, parts: [{ name, ...part }] }), { position });

/**
 * A fixed creature whose one skin is a tube of radius 0.3 from y = 0 to 2, with a hinge at y = 1.
 * The upper part's weight grows evenly from y = 0.6 to 1.4.
 */
export function elbow(angle, { material = {}, eyes, ...options } = {}) {
  const parts = ["lower", "upper"].map((name, half) => {
    const { attributes, index } = new THREE.CylinderGeometry(0.3, 0.3, 1, 16, 10, true);
    const { position, normal, uv } = attributes;
    const upperShare = (vertex) =>
      THREE.MathUtils.clamp((position.getY(vertex) + half - 0.1) / 0.8, 0, 1);
    const vertices = [...Array(position.count).keys()];
    const skinning = {
      parts: ["upper", "lower"],
      indices: Uint16Array.from(vertices.flatMap(() => [0, 1, 0, 0])),
      weights: Float32Array.from(vertices.flatMap((i) => [upperShare(i), 1 - upperShare(i), 0, 0])),
    };
    const groups = [{
      start: 0,
      count: index.count / 3,
      material: { ...PLAIN_MATERIAL, ...material },
    }];
    const mesh = {
      positions: position.array,
      normals: normal.array,
      uvs: uv.array,
      indices: index.array,
      groups,
      skinning,
    };
    // A frame that is turned at rest shows up a wrong order of transforms.
    return {
      name,
      mesh,
      position: [0, half + 0.5, 0],
      rotation: axisAngle([0, 1, 0], half * Math.PI / 2),
    };
  });
  const joints = [{
    name: "elbow",
    type: "hinge",
    position: [0, 1, 0],
    axis: [0, 0, 1],
    parts: ["lower", "upper"],
    collide: false,
  }];
  const made = creature({ name: "elbow", parts, joints, eyes });
  return body(made, { posture: { elbow: angle }, fixed: true, ...options });
}

const PROPS = [
  floor(),
  box([1, 1, 1], { position: [-1.1, 0.5, 0], rotation: axisAngle([0, 1, 0], 0.4), color: "red" }),
  sphere(0.7, { position: [0.9, 0.7, 0.2], color: "#3070e0" }),
  sphere(0.3, { position: [-0.1, 0.3, 1.2], color: "white" }),
];
const CORNERS = [1, 0, 0, 1, 0, 1, 0, 0.8, 0, 0, 1, 0.1, 1, 1, 0, 0.5];
const lit = (...lights) => world(PROPS, { lights, background: "#203050" });
const sunlit = (...bodies) => world(bodies, { background: "#b9cde3" });

export const SCENES = {
  "ambient light": lit({ type: "ambient", color: "#ffe0c0", intensity: 0.6 }),
  "directional lights": sunlit(...PROPS),
  "point lights": lit(
    { type: "point", position: [0.2, 2.2, 1.6], intensity: 4 },
    { type: "point", position: [-2, 0.6, 1.5], color: "lime", intensity: 2, range: 3 },
  ),
  "spot lights": lit(
    { type: "spot", position: [0, 4, 2], direction: [0, -2, -1], intensity: 16, penumbra: 0.5 },
    { type: "spot", position: [3, 2, 2], direction: [-3, -2, -1], angle: 0.3, color: "orange" },
  ),
  "textures": sunlit(
    floor({ texture: CALM }),
    box([1, 1, 1], { position: [-1.3, 0.5, 1], texture: QUILT }),
    sphere(0.5, { position: [1.2, 0.5, 1], texture: QUILT }),
    panel("repeat", [-1.4, 1.7, 0], { texture: texture(QUILT) }),
    panel("mirror", [0, 1.7, 0], { texture: texture(QUILT, "mirror", true) }),
    panel("clamp", [1.4, 1.7, 0], { texture: texture(QUILT, "clamp") }),
  ),
  "vertex colours and glow": sunlit(
    floor(),
    panel("painted", [-1.4, 0.7, 0.5], {}, { colors: CORNERS }),
    panel("unlit", [0, 0.7, 0.5], { unlit: true, texture: texture(CALM) }, { colors: CORNERS }),
    panel("sign", [1.4, 0.7, 0.5], { emissive: [0.6, 0.6, 0.2], emissiveTexture: texture(QUILT) }),
    panel("two-sided", [-1.4, 2, 0], { doubleSided: true, color: [0, 0.7, 0.7] }, { turn: 3 }),
    panel("turned away", [0, 2, 0], {}, { turn: 3 }),
    solid("lamp", [1.4, 2, 0], { sphere: 0.5, color: "navy", emissive: "#c04000" }),
  ),
  "skins": sunlit(
    floor(),
    elbow(1.3, {
      position: [-0.5, 0, 0.5],
      material: { texture: texture(QUILT), doubleSided: true },
    }),
    elbow(-1, { name: "other", position: [0.8, 0, 0], rotation: axisAngle([0, 1, 0], -0.7) }),
  ),
  "blending and cut-outs": sunlit(
    ...PROPS,
    solid("glass", [0.6, 0.6, 1.5], { sphere: 0.6, color: "yellow", opacity: 0.4 }),
    solid("pane", [1.1, 0.9, 2.4], { box: [0.9, 0.9, 0.05], color: "red", opacity: 0.3 }),
    panel("sieve", [-1.2, 0.7, 1.2], { alphaMode: "mask", texture: texture(SIEVE) }),
    panel("mist", [-0.9, 1.9, 0.4], { alphaMode: "blend", texture: texture(MIST, "clamp") }),
    panel("veil", [0.6, 1.9, 0], { alphaMode: "blend", doubleSided: true }, {
      colors: CORNERS,
      turn: 2.8,
    }),
  ),
};

/** Where the scenes are seen from. */
export const VIEWPOINT = { position: [1, 2, 5], lookAt: [0, 0.9, 0], width: 240, height: 180 };

/** The share of two pictures' pixels that differ by no more than 4 in any channel. */
export function agreement(first, second) {
  let alike = 0;
  for (let at = 0; at < first.data.length; at += 4) {
    alike += [0, 1, 2, 3].every((i) => Math.abs(first.data[at + i] - second.data[at + i]) <= 4);
  }
  return alike / (first.width * first.height);
}
