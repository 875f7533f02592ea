// A mesh datablock as indexed triangles in our axes, one set for each material slot.

import { vectorAt } from "../../model/math/vector.ts";
import type { Piece } from "../scene.ts";
import { cornerNormals, faceNormals } from "./normals.ts";
import { type Polygons, readPolygons } from "./polygons.ts";
import { applyShapeKeys } from "./shape_keys.ts";
import type { Struct } from "./struct.ts";
import { isWarped, triangulate } from "./triangulate.ts";

/** The triangles of one material slot. Its `uvs` are those that a texture uses by default. */
export interface Shape extends Omit<Piece, "material">, Pick<Polygons, "colorSets"> {
  readonly slot: number;
  /** For each of its vertices, the index of that vertex in Blender's mesh. */
  readonly vertices: Uint32Array;
}

const AUTO_SMOOTH = 1 << 5;

/** So that a vertex with very many different corners costs no more than any other. */
const MAX_COMPARISONS = 8;

function creaseOf(mesh: Struct, { hasOwnNormals }: Polygons): number | undefined {
  const { version } = mesh.file;
  if (version >= 401) return Math.PI;
  if (!(mesh.number("flag") & AUTO_SMOOTH)) return undefined;
  if (hasOwnNormals) return Math.PI;
  const isInDegrees = mesh.layout.fields.get("smoothresh")?.type === "short";
  return mesh.number("smoothresh") * (isInDegrees ? Math.PI / 180 : 1);
}

/** A function that gives indices for some corners, with one vertex for those that are alike. */
function welder({ positions, corners, uvSets, colorSets }: Polygons, normals: Float32Array) {
  const columns = [
    normals,
    ...uvSets.map(({ uvs }) => uvs),
    ...colorSets.map(({ colors }) => colors),
  ];
  const areAlike = (a: number, b: number): boolean =>
    columns.every((values) => {
      const size = values.length / corners.length;
      for (let k = 0; k < size; k++) {
        if (values[size * a + k] !== values[size * b + k]) return false;
      }
      return true;
    });
  const latest = new Int32Array(positions.length / 3).fill(-1);
  return (used: readonly number[]): { kept: number[]; indices: Uint32Array } => {
    const [kept, earlier]: number[][] = [[], []];
    const indices = Uint32Array.from(used, (corner) => {
      let index = latest[corners[corner]];
      for (let tries = 0; index >= 0 && tries < MAX_COMPARISONS; tries++, index = earlier[index]) {
        if (areAlike(kept[index], corner)) return index;
      }
      earlier.push(latest[corners[corner]]);
      return latest[corners[corner]] = kept.push(corner) - 1;
    });
    for (const corner of kept) latest[corners[corner]] = -1;
    return { kept, indices };
  };
}

function picked(values: ArrayLike<number>, size: number, rows: readonly number[]): Float32Array {
  const result = new Float32Array(size * rows.length);
  for (let i = 0; i < rows.length; i++) {
    for (let k = 0; k < size; k++) result[size * i + k] = values[size * rows[i] + k];
  }
  return result;
}

function inOurAxes(triples: Float32Array): Float32Array {
  for (let i = 0; i < triples.length; i += 3) {
    const y = triples[i + 1];
    triples[i + 1] = triples[i + 2];
    triples[i + 2] = 0 - y;
  }
  return triples;
}

/** The shapes of a mesh, by rising slot. `crease` overrides the angle up to which it is smooth. */
export function readShapes(
  mesh: Struct,
  crease: number | undefined,
  onWarped: () => void,
): Shape[] {
  const polygons = readPolygons(mesh);
  if (!polygons) return [];
  const { positions, corners, starts, slots, colorSets } = polygons;
  applyShapeKeys(mesh, positions);
  if (!positions.every(Number.isFinite)) {
    throw new Error("The position of a vertex is not a finite number. Delete that vertex.");
  }
  const ofFaces = faceNormals(polygons);
  const normals = cornerNormals(polygons, ofFaces, crease ?? creaseOf(mesh, polygons));
  const lastSlot = Math.max(0, mesh.count("totcol") - 1);
  const bySlot = new Map<number, number[]>();
  for (let face = 0; face < starts.length - 1; face++) {
    const slot = Math.max(0, Math.min(slots[face], lastSlot));
    const normal = vectorAt(ofFaces, face);
    if (isWarped(polygons, face, normal)) onWarped();
    for (const corner of triangulate(polygons, face, normal)) {
      if (!bySlot.has(slot)) bySlot.set(slot, []);
      bySlot.get(slot)!.push(starts[face] + corner);
    }
  }
  const weld = welder(polygons, normals);
  return [...bySlot].sort(([a], [b]) => a - b).map(([slot, used]) => {
    const { kept, indices } = weld(used);
    const uvSets = polygons.uvSets.map(({ name, uvs }) => ({ name, uvs: picked(uvs, 2, kept) }));
    const vertices = kept.map((corner) => corners[corner]);
    return {
      slot,
      vertices: Uint32Array.from(vertices),
      positions: inOurAxes(picked(positions, 3, vertices)),
      normals: inOurAxes(picked(normals, 3, kept)),
      colors: colorSets[0] && picked(colorSets[0].colors, 4, kept),
      colorSets: colorSets.map(({ name, colors }) => ({ name, colors: picked(colors, 4, kept) })),
      uvs: (uvSets.find(({ name }) => name === polygons.renderedUvs) ?? uvSets[0])?.uvs,
      uvSets,
      indices,
    };
  });
}
