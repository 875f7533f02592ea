// One pyramid, in each generation of Blender's storage.

import { block, writeBlend } from "./blend_writer.ts";

const POINTS = [[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0], [1, 1, 3]];
const FACES = [[0, 3, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]];
const CORNERS = FACES.flat();
const STARTS = [0, 4, 7, 10, 13, 16];
const uvOf = (vertex) => [POINTS[vertex][0] / 2, POINTS[vertex][1] / 2];

const string = (text) => block("char", [...new TextEncoder().encode(`${text}\0`)]);
const layers = (...list) => ({
  layers: block("CustomDataLayer", list.map(([type, name, data]) => ({ type, name, data }))),
  totlayer: list.length,
});
const vertices = () => layers([0, "", block("MVert", POINTS.map((co) => ({ co })))]);
const offsets = () => ({ totpoly: 5, totloop: 16, poly_offset_indices: block("int", STARTS) });

/** The fields of a Mesh. */
export const MESHES = {
  faces: () => ({
    totface: 5,
    vdata: vertices(),
    fdata: layers(
      [4, "", block("MFace", FACES.map(([v1, v2, v3, v4]) => ({ v1, v2, v3, v4 })))],
      [5, "UVTex", block("MTFace", FACES.map((face) => ({ uv: face.flatMap(uvOf) })))],
    ),
  }),
  loops: () => ({
    totpoly: 5,
    totloop: 16,
    vdata: vertices(),
    pdata: layers([
      25,
      "",
      block("MPoly", FACES.map((face, i) => ({ loopstart: STARTS[i], totloop: face.length }))),
    ]),
    ldata: layers(
      [16, "UVMap", block("MLoopUV", CORNERS.map((v) => ({ uv: uvOf(v) })))],
      [26, "", block("MLoop", CORNERS.map((v) => ({ v })))],
    ),
  }),
  layers: () => ({
    ...offsets(),
    vdata: layers([48, "position", block("float", POINTS.flat())]),
    pdata: layers([50, "sharp_face", block("char", [1, 1, 1, 1, 1])]),
    ldata: layers([11, ".corner_vert", block("int", CORNERS)], [
      49,
      "UVMap",
      block("float", CORNERS.flatMap(uvOf)),
    ]),
  }),
  storage: () => ({
    ...offsets(),
    attribute_storage: {
      dna_attributes_num: 4,
      dna_attributes: block(
        "Attribute",
        [
          ["position", 7, 0, 0, block("float", POINTS.flat())],
          ["sharp_face", 0, 2, 1, block("char", [1])],
          [".corner_vert", 3, 3, 0, block("int", CORNERS)],
          ["UVMap", 6, 3, 0, block("float", CORNERS.flatMap(uvOf))],
        ].map(([name, data_type, domain, storage_type, data]) => ({
          name: string(name),
          data_type,
          domain,
          storage_type,
          data: block("AttributeArray", { data }),
        })),
      ),
    },
  }),
};

/** A group of custom properties with one member. */
export const group = (member) =>
  block("IDProperty", { type: 6, name: "group", data: { group: { first: member } } });

/**
 * A file whose second scene is open, and holds `pyramid`: 2 by 2 by 3, at Blender's (10, 20, 30),
 * of mass "2,5". `alter` may change the object's and the mesh's fields first.
 */
export function pyramid(header, storage, alter = () => {}) {
  const mesh = block("Mesh", { id: { name: "MEpyramid" }, totvert: 5, ...MESHES[storage]() }, "ME");
  const mass = block("IDProperty", { type: 0, name: "mass", data: { pointer: string("2,5") } });
  const id = { name: "OBpyramid", properties: group(mass) };
  const object = block(
    "Object",
    { id, type: 1, data: mesh, loc: [10, 20, 30], size: [1, 1, 1] },
    "OB",
  );
  const contents = Number(header.slice(-3)) < 280
    ? { base: { first: block("Base", { object }) } }
    : {
      master_collection: block("Collection", {
        gobject: { first: block("CollectionObject", { ob: object }) },
      }),
    };
  const scenes = [{}, contents].map((fields) =>
    block("Scene", { id: { name: "SCScene" }, ...fields }, "SC")
  );
  alter(object.items[0], mesh.items[0], object);
  return writeBlend(header, [
    block("FileGlobal", { curscene: scenes[1] }, "GLOB"),
    ...scenes,
    object,
    mesh,
  ]);
}

/** A header, and how that version stores a mesh. */
export const GENERATIONS = [
  ["BLENDER_v249", "faces"],
  ["BLENDER_V260", "faces"],
  ["BLENDER-V279", "loops"],
  ["BLENDER-v306", "loops"],
  ["BLENDER-v402", "layers"],
  ["BLENDER17-01v0501", "storage"],
];
