// One form for each generation of Blender's meshes: triangles and quads until 2.62, MPoly and MLoop
// until 3.6, and named attributes since.

import { toLinear } from "../../model/media/color.ts";
import { type Attribute, attributesOf, type Domain, sizeOf } from "./attributes.ts";
import { broken } from "./sdna.ts";
import type { Struct } from "./struct.ts";

/** Faces of any number of corners, in Blender's axes. */
export interface Polygons {
  readonly positions: Float64Array;
  /** The vertex at each corner. */
  readonly corners: Uint32Array;
  /** Each face's first corner, and then the number of corners. */
  readonly starts: Uint32Array;
  readonly slots: ArrayLike<number>;
  readonly isSmooth: ArrayLike<number>;
  /** The two vertices of each edge that is marked sharp. */
  readonly sharpEdges: readonly number[];
  /** u, v for each corner, with v from the top. */
  readonly uvSets: readonly { readonly name: string; readonly uvs: Float32Array }[];
  /** The set that a texture uses unless it names one. */
  readonly renderedUvs: string | undefined;
  /** Linear r, g, b, a for each corner. A material uses the first set unless it names one. */
  readonly colorSets: readonly { readonly name: string; readonly colors: Float32Array }[];
  readonly hasOwnNormals: boolean;
}

/** Faces, and for each corner its place in the file's own arrays. */
type Faces = Pick<Polygons, "starts" | "slots" | "isSmooth"> & {
  readonly vertices: ArrayLike<number>;
  readonly places: Uint32Array;
};

type Find = (domain: Domain, type: string, name?: string) => Attribute | undefined;

const [SMOOTH, SHARP] = [1, 1 << 9];
const [MAX_UV_SETS, MAX_COLOR_SETS] = [8, 8];

function required(attribute: Attribute | undefined, what: string): Attribute {
  if (!attribute) throw broken(`a mesh has no ${what}`);
  return attribute;
}

/** Lays runs of the file's corners end to end. There may be `most` of them. */
function gather(count: number, most: number, run: (face: number) => [first: number, size: number]) {
  const [starts, places] = [new Uint32Array(count + 1), new Uint32Array(most)];
  let next = 0;
  for (let face = 0; face < count; face++) {
    const [first, size] = run(face);
    const fits = size >= 0 && first >= 0 && first + size <= most && next + size <= most;
    if (!fits || !Number.isInteger(first + size)) throw broken("a face has no such corners");
    for (let i = 0; i < size; i++) places[next++] = first + i;
    starts[face + 1] = next;
  }
  return { starts, places: places.subarray(0, next) };
}

function oldFaces(count: number, find: Find): Faces {
  const faces = required(find("oldFace", "MFace"), "faces");
  const columns = ["v1", "v2", "v3", "v4"].map((field) => faces.read(field));
  return {
    ...gather(count, 4 * count, (face) => [4 * face, columns[3][face] === 0 ? 3 : 4]),
    vertices: new Float64Array(4 * count).map((_, i) => columns[i % 4][i >> 2]),
    slots: faces.read("mat_nr"),
    isSmooth: faces.read("flag").map((flag) => flag & SMOOTH),
  };
}

function newFaces(mesh: Struct, find: Find): Faces {
  const [count, corners] = [sizeOf(mesh, "face"), sizeOf(mesh, "corner")];
  const vertices = find("corner", "MLoop")?.read("v") ??
    required(find("corner", "int", ".corner_vert"), "corners").read();
  const [faces, slots] = [find("face", "MPoly"), find("face", "int", "material_index")?.read()];
  if (faces) {
    const [firsts, sizes] = [faces.read("loopstart"), faces.read("totloop")];
    return {
      ...gather(count, corners, (face) => [firsts[face], sizes[face]]),
      vertices,
      slots: slots ?? faces.read("mat_nr"),
      isSmooth: faces.read("flag").map((flag) => flag & SMOOTH),
    };
  }
  const offsets = mesh.follow("poly_offset_indices")?.raw("int", count + 1);
  if (!offsets) throw broken("a mesh has no faces");
  const isSharp = find("face", "bool", "sharp_face")?.read();
  return {
    ...gather(count, corners, (face) => [offsets[face], offsets[face + 1] - offsets[face]]),
    vertices,
    slots: slots ?? new Uint8Array(count),
    isSmooth: new Uint8Array(count).map((_, face) => isSharp?.[face] ? 0 : 1),
  };
}

function sharpEdges(find: Find): number[] {
  const [old, pairs] = [find("edge", "MEdge"), [] as number[]];
  const isSharp = find("edge", "bool", "sharp_edge")?.read() ??
    old?.read("flag").map((flag) => flag & SHARP);
  if (!isSharp?.some(Boolean)) return pairs;
  const [from, to] = [old?.read("v1"), old?.read("v2")];
  const ends = old ? [] : required(find("edge", "int2", ".edge_verts"), "edges").read();
  isSharp.forEach((sharp, i) => {
    if (sharp) pairs.push(from?.[i] ?? ends[2 * i], to?.[i] ?? ends[2 * i + 1]);
  });
  return pairs;
}

function uvSetsOf(maps: readonly Attribute[], places: Uint32Array): Polygons["uvSets"] {
  return maps.slice(0, MAX_UV_SETS).map(({ name, read }) => {
    const [stored, uvs] = [read("uv"), new Float32Array(2 * places.length)];
    for (let i = 0; i < places.length; i++) {
      // Blender leaves NaN in the UVs of faces without area.
      uvs[2 * i] = stored[2 * places[i]] || 0;
      uvs[2 * i + 1] = 1 - (stored[2 * places[i] + 1] || 0);
    }
    return { name, uvs };
  });
}

function colorsOf(layer: Attribute, corners: Uint32Array, places: Uint32Array): Float32Array {
  const [stored, at] = [layer.read(), layer.domain === "vertex" ? corners : places];
  return new Float32Array(4 * corners.length).map((_, i) => {
    const value = stored[4 * at[i >> 2] + i % 4];
    if (layer.type === "floatColor") return value;
    return i % 4 === 3 ? value / 255 : toLinear(value / 255);
  });
}

/** At least how many triangles a mesh has, or would have for its vertices and edges. */
export function weightOf(mesh: Struct): number {
  const [faces, corners] = [sizeOf(mesh, "face"), sizeOf(mesh, "corner")];
  const triangles = faces > 0 ? Math.max(faces, corners - 2 * faces) : 2 * sizeOf(mesh, "oldFace");
  return Math.max(1, triangles, sizeOf(mesh, "vertex") / 3, sizeOf(mesh, "edge") / 3);
}

/** The faces of a mesh datablock, if it has any. */
export function readPolygons(mesh: Struct): Polygons | undefined {
  const isOld = sizeOf(mesh, "face") === 0;
  if (isOld && sizeOf(mesh, "oldFace") === 0) return undefined;
  const all = attributesOf(mesh).filter(({ domain }) => domain !== (isOld ? "corner" : "oldFace"));
  const find: Find = (domain, type, name) =>
    all.find((it) => it.domain === domain && it.type === type && (!name || it.name === name));
  const positions = find("vertex", "MVert")?.read("co") ??
    required(find("vertex", "float3", "position"), "vertices").read();
  const faces = isOld ? oldFaces(sizeOf(mesh, "oldFace"), find) : newFaces(mesh, find);
  const { starts, places, slots, isSmooth, vertices } = faces;
  const corners = places.map((place) => vertices[place]);
  if (corners.some((vertex) => 3 * vertex + 3 > positions.length)) {
    throw broken("a face has no such vertex");
  }
  const maps = all.filter(({ name, domain, type }) =>
    ["MLoopUV", "MTFace", "TFace"].includes(type) ||
    type === "float2" && domain === "corner" && !name.startsWith(".")
  );
  const paints = all.filter(({ domain, type }) =>
    type.endsWith("Color") && (domain === "vertex" || domain === "corner")
  );
  const paint = paints.find(({ name }) => name === mesh.text("default_color_attribute")) ??
    paints.find(({ isDefault }) => isDefault) ?? paints[paints[0]?.rendered] ?? paints[0];
  return {
    positions,
    corners,
    starts,
    slots,
    isSmooth,
    sharpEdges: sharpEdges(find),
    uvSets: uvSetsOf(maps, places),
    renderedUvs: mesh.text("default_uv_map_attribute") || maps[maps[0]?.rendered]?.name,
    colorSets: [...new Set(paint && [paint, ...paints])].slice(0, MAX_COLOR_SETS)
      .map((layer) => ({ name: layer.name, colors: colorsOf(layer, corners, places) })),
    hasOwnNormals: find("corner", "normal") !== undefined,
  };
}
