// @ts-check
/// <reference lib="dom" />
/** @import { Shape } from "../live/messages.ts" */

import { THREE } from "./three.js";

// Colliders, joints and feelers in contact show through solids: they lie on or inside them.
const ALWAYS_ON_TOP = { depthTest: false, transparent: true, fog: false };
const COLLIDER = new THREE.LineBasicMaterial({ ...ALWAYS_ON_TOP, color: "#7ee08a", opacity: 0.7 });
const COLORED = new THREE.LineBasicMaterial({ ...ALWAYS_ON_TOP, vertexColors: true });
const FEELER = new THREE.LineBasicMaterial({ vertexColors: true });
const [IDLE, BRUSHED, PRESSED] = ["#5cc8ff", "#ff4d4d", "#ffe94d"].map((c) => new THREE.Color(c));

/**
 * @param {ArrayLike<number>} positions
 * @param {ArrayLike<number>} [colors]
 */
function geometryOf(positions, colors) {
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute("position", new THREE.BufferAttribute(Float32Array.from(positions), 3));
  if (colors) {
    geometry.setAttribute("color", new THREE.BufferAttribute(Float32Array.from(colors), 3));
  }
  return geometry;
}

/** @param {Shape["colliders"][number]} collider */
function colliderGeometry(collider) {
  switch (collider.type) {
    case "box":
      return new THREE.BoxGeometry(...collider.size);
    case "sphere":
      return new THREE.SphereGeometry(collider.radius, 12, 8);
    case "capsule":
      return new THREE.CapsuleGeometry(collider.radius, collider.length, 4, 12);
    case "cylinder":
      return new THREE.CylinderGeometry(collider.radius, collider.radius, collider.length, 16);
    case "hull":
      return geometryOf(collider.points).setIndex(new THREE.BufferAttribute(collider.indices, 1));
    case "triangles": {
      const { positions, indices } = collider.mesh;
      return geometryOf(positions).setIndex(new THREE.BufferAttribute(indices, 1));
    }
    case "halfspace":
      // An endless plane has no edges to draw.
      return geometryOf([]);
  }
}

/** @param {Shape} shape */
function colliders({ colliders }) {
  return colliders.map((collider) => {
    const edges = new THREE.EdgesGeometry(colliderGeometry(collider));
    const lines = new THREE.LineSegments(edges, COLLIDER);
    lines.position.set(...collider.position);
    lines.quaternion.set(...collider.rotation);
    return lines;
  });
}

/**
 * X, Y and Z in the colours of the dials that turn about them, and a hinge's axis in white.
 * @param {Shape} shape
 */
function joints({ joints }) {
  const ends = [0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1];
  const colors = ["#7ee08a", "#5cc8ff", "#ffb454", "white"].flatMap((name) => {
    const color = new THREE.Color(name).toArray();
    return [...color, ...color];
  });
  return joints.map(({ position, rotation, axis }) => {
    const hinge = axis ? [0, 0, 0, ...axis.map((part) => -1.5 * part)] : [];
    const lines = new THREE.LineSegments(geometryOf([...ends, ...hinge], colors), COLORED);
    lines.position.set(...position);
    lines.quaternion.set(...rotation);
    return lines;
  });
}

/** @param {Shape} shape */
function feelers({ skin }) {
  if (!skin) return [];
  const ends = new Float32Array(6 * skin.lengths.length).map((_, i) => {
    const feeler = Math.floor(i / 6), at = 3 * feeler + i % 3;
    return skin.origins[at] + (i % 6 < 3 ? 0 : skin.normals[at] * skin.lengths[feeler]);
  });
  const colors = new THREE.BufferAttribute(new Float32Array(8 * skin.lengths.length), 4);
  const geometry = geometryOf(ends).setAttribute("color", colors);
  // The first material ignores alpha. The second, which shows through, draws only what has some.
  const lines = [FEELER, COLORED].map((material) => new THREE.LineSegments(geometry, material));
  colorFeelers(lines[0], new Uint8Array(skin.lengths.length));
  return lines;
}

/**
 * Blue for a feeler that feels nothing, then from red to yellow as it is pressed.
 * @param {THREE.LineSegments} lines
 * @param {Uint8Array} contacts
 */
export function colorFeelers({ geometry }, contacts) {
  const colors = geometry.getAttribute("color"), felt = new THREE.Color();
  contacts.forEach((contact, i) => {
    const { r, g, b } = contact === 0 ? IDLE : felt.lerpColors(BRUSHED, PRESSED, contact / 255);
    for (const end of [2 * i, 2 * i + 1]) colors.setXYZW(end, r, g, b, contact === 0 ? 0 : 0.8);
  });
  colors.needsUpdate = true;
}

/** What each of the page's tick boxes adds to a part. */
export const OVERLAYS = { colliders, joints, feelers };
