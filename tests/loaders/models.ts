// Tiny models for the loaders' tests, and ways to load and measure them.

import { encodePng, loadCreature } from "../../mod.ts";
import { boundsOf, PLAIN_MATERIAL } from "../../model/scene/mesh.ts";
import { boxMesh } from "../../model/scene/primitives.ts";
import { cross, length, subtract, toOuter, vectorAt } from "../../model/math/vector.ts";
import { ROOT, tempFolder } from "../tools.ts";

export const FILES = `${ROOT}/fixtures/files`;

export const dataUrl = (bytes) => `data:application/octet-stream;base64,${bytes.toBase64()}`;

/** An image whose pixel at x, y is `paint(x, y)`: a grey level, or r, g, b, a. */
export function painted(width, height, paint = () => 255) {
  const data = new Uint8Array(4 * width * height);
  for (let i = 0; i < width * height; i++) {
    const value = paint(i % width, Math.floor(i / width));
    data.set(Array.isArray(value) ? value : [value, value, value, 255], 4 * i);
  }
  return { width, height, data };
}

export const png = (...args) => encodePng(painted(...args));

const box = boxMesh([1, 1, 1], PLAIN_MATERIAL);

/** A unit cube, each of whose faces spans all of UV space. */
export const CUBE = { POSITION: box.positions, TEXCOORD_0: box.uvs, indices: box.indices };

/** A unit square that faces +Z, with u along X and v down Y. */
export const SQUARE = {
  POSITION: [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0],
  TEXCOORD_0: [0, 1, 1, 1, 1, 0, 0, 0],
  indices: [0, 1, 2, 0, 2, 3],
};

/** A glTF document. A node's `mesh` is one primitive's arrays, and its `children` are nodes. */
export function gltf(roots) {
  const json = {
    asset: { version: "2.0" },
    nodes: [],
    meshes: [],
    accessors: [],
    bufferViews: [],
    buffers: [],
  };
  function accessor(values, width) {
    const array = width === 1 ? Uint32Array.from(values) : Float32Array.from(values);
    const { byteLength } = array;
    const buffer = json.buffers.push({ uri: dataUrl(new Uint8Array(array.buffer)), byteLength }) -
      1;
    return json.accessors.push({
      bufferView: json.bufferViews.push({ buffer, byteLength }) - 1,
      componentType: width === 1 ? 5125 : 5126,
      type: width === 1 ? "SCALAR" : `VEC${width}`,
      count: values.length / width,
    }) - 1;
  }
  function mesh({ indices, mode, ...arrays }) {
    const attributes = Object.fromEntries(
      Object.entries(arrays).filter(([, values]) => values)
        .map(([name, values]) => [name, accessor(values, name.startsWith("TEX") ? 2 : 3)]),
    );
    const primitives = [{ attributes, mode, indices: indices && accessor(indices, 1) }];
    return json.meshes.push({ primitives }) - 1;
  }
  const add = (node) =>
    json.nodes.push({
      ...node,
      mesh: node.mesh && mesh(node.mesh),
      children: node.children?.map(add),
    }) - 1;
  return { ...json, scenes: [{ nodes: roots.map(add) }] };
}

/** Adds to a glTF document a buffer with one view of it, and gives the view's index. */
export function addView(json, array, more = {}) {
  const { byteLength } = array;
  const buffer = json.buffers.push({ uri: dataUrl(new Uint8Array(array.buffer)), byteLength }) - 1;
  return json.bufferViews.push({ buffer, byteLength, ...more }) - 1;
}

/** Two cubes side by side, `left` and `right`, and one organ named `it` under `group`. */
export function pairWith(group, extras, node = {}) {
  return gltf([
    { name: "left", mesh: CUBE, translation: [-0.6, 0, 0], extras: { mass: 2 } },
    { name: "right", mesh: CUBE, translation: [0.6, 0, 0] },
    { name: group, children: [{ name: "it", translation: [0.02, 0, 0], extras, ...node }] },
  ]);
}

/** A creature, with the warnings that loading it gave. */
export async function load(source, options = {}) {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  return { ...await loadCreature(source, { ...options, onWarning }), warnings };
}

/** Writes bytes, text or JSON to each of some paths in a folder. */
export async function writeAll(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    await Deno.mkdir(`${folder}/${name}`.replace(/\/[^/]*$/, ""), { recursive: true });
    const text = typeof content === "string" ? content : undefined;
    const bytes = content instanceof Uint8Array
      ? content
      : new TextEncoder().encode(text ?? JSON.stringify(content));
    await Deno.writeFile(`${folder}/${name}`, bytes);
  }
}

/** Loads `model` from a new folder, as `name`, with other files beside it. */
export async function loadFrom(model, files = {}, name = "model.gltf") {
  await using folder = await tempFolder();
  await writeAll(folder.path, { ...files, [name]: model });
  return await load(`${folder.path}/${name}`);
}

/** A part's triangles in its creature's frame. */
export function trianglesOf(part) {
  const { indices, positions } = part.mesh;
  return Array.from(
    { length: indices.length / 3 },
    (_, i) => vectorAt(indices, i).map((vertex) => toOuter(part, vectorAt(positions, vertex))),
  );
}

/** A vector along a triangle's normal, twice as long as its area. */
export const normalOf = ([a, b, c]) => cross(subtract(b, a), subtract(c, a));

/** A part's count of triangles, their area, and its least and greatest x, y, z. */
export function measure(part) {
  const triangles = trianglesOf(part);
  const { min, max } = boundsOf(triangles.flat(2));
  const area = triangles.reduce((sum, triangle) => sum + length(normalOf(triangle)) / 2, 0);
  return { triangles: triangles.length, area, box: [...min, ...max] };
}

export const named = (list, name) => list.find((each) => each.name === name);
