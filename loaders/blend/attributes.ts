// A mesh's arrays: CustomData layers until Blender 4.5, and AttributeStorage since 5.0.

import { broken } from "./sdna.ts";
import type { Struct } from "./struct.ts";

/** What an array has one element for. */
export type Domain = "vertex" | "edge" | "face" | "corner" | "oldFace";

/** One array of a mesh. */
export interface Attribute {
  readonly name: string;
  readonly domain: Domain;
  /** A key of `PLAIN`, or the struct that an older Blender kept here, such as `"MVert"`. */
  readonly type: string;
  /** Of the first UV map: which of them textures use. */
  readonly rendered: number;
  /** Of a colour layer in Blender 3.2 to 3.4: whether materials use it unless they name one. */
  readonly isDefault?: boolean;
  /** The numbers of all elements, end to end. A struct needs a `field`. */
  read(field?: string): Float64Array;
}

/** The C type of an element's numbers, and how many it has. */
const PLAIN: Readonly<Record<string, [string, number]>> = {
  bool: ["char", 1],
  int: ["int", 1],
  int2: ["int", 2],
  float2: ["float", 2],
  float3: ["float", 3],
  byteColor: ["char", 4],
  floatColor: ["float", 4],
};

/** By `eCustomDataType`. */
const LAYER_TYPES: Readonly<Record<number, string>> = {
  0: "MVert",
  3: "MEdge",
  4: "MFace",
  5: "MTFace",
  11: "int",
  16: "MLoopUV",
  17: "byteColor",
  25: "MPoly",
  26: "MLoop",
  41: "normal",
  46: "int2",
  47: "floatColor",
  48: "float3",
  49: "float2",
  50: "bool",
};

const RENDERED_COLOR = 1 << 6;

/** By `AttrType`. */
const STORED_TYPES: Readonly<Record<number, string>> = {
  0: "bool",
  3: "int",
  4: "int2",
  6: "float2",
  7: "float3",
  9: "byteColor",
  10: "floatColor",
};

/** In the order of `AttrDomain`, each with the mesh's fields for its layers and its size. */
const DOMAINS: readonly [Domain, layers: string, size: string][] = [
  ["vertex", "vdata", "totvert"],
  ["edge", "edata", "totedge"],
  ["face", "pdata", "totpoly"],
  ["corner", "ldata", "totloop"],
  ["oldFace", "fdata", "totface"],
];

/** Before 2.43 there were no layers, only these pointers. */
const POINTERS: readonly [field: string, Domain, type: string][] = [
  ["mvert", "vertex", "MVert"],
  ["medge", "edge", "MEdge"],
  ["mface", "oldFace", "MFace"],
  ["tface", "oldFace", "TFace"],
];

/** How many vertices, edges, faces or corners a mesh says that it has. */
export function sizeOf(mesh: Struct, domain: Domain): number {
  return mesh.count(DOMAINS.find(([each]) => each === domain)![2]);
}

function elements(data: Struct | undefined, type: string, count: number, field = ""): Float64Array {
  if (count === 0) return new Float64Array(0);
  const [cType, width] = PLAIN[type] ?? [];
  const values = cType ? data?.raw(cType, width * count) : data?.as(type)?.column(field, count);
  if (!values?.length) throw broken(`a mesh lacks its ${type} data`);
  return values;
}

function stored(mesh: Struct): Attribute[] {
  const storage = mesh.inner("attribute_storage");
  const all = storage?.array("dna_attributes", storage.count("dna_attributes_num")) ?? [];
  return all.flatMap((attribute) => {
    const type = STORED_TYPES[attribute.number("data_type")];
    const [domain] = DOMAINS[attribute.number("domain")] ?? [];
    if (!type || !domain) return [];
    const read = (): Float64Array => {
      const [data, count] = [attribute.follow("data")?.follow("data"), sizeOf(mesh, domain)];
      if (attribute.number("storage_type") === 0) return elements(data, type, count);
      const single = elements(data, type, 1);
      return new Float64Array(count * single.length).map((_, i) => single[i % single.length]);
    };
    return { name: attribute.text("name"), domain, type, rendered: 0, read };
  });
}

/** All the arrays of a mesh that are of a type which Cortex reads. */
export function attributesOf(mesh: Struct): Attribute[] {
  const reader = (data: Struct | undefined, type: string, domain: Domain) => (field?: string) =>
    elements(data, type, sizeOf(mesh, domain), field);
  const layers = DOMAINS.flatMap(([domain, field]) => {
    const custom = mesh.inner(field);
    return (custom?.array("layers", custom.count("totlayer")) ?? []).flatMap((layer) => {
      const type = LAYER_TYPES[layer.number("type")];
      if (!type) return [];
      const [name, rendered] = [layer.text("name"), layer.number("active_rnd")];
      const isDefault = (layer.number("flag") & RENDERED_COLOR) !== 0;
      const read = reader(layer.follow("data"), type, domain);
      return { name, domain, type, rendered, isDefault, read };
    });
  });
  const pointed = mesh.has("vdata") ? [] : POINTERS.flatMap(([field, domain, type]) => {
    const data = mesh.follow(field);
    return data
      ? { name: "UVTex", domain, type, rendered: 0, read: reader(data, type, domain) }
      : [];
  });
  return [...stored(mesh), ...layers, ...pointed];
}
