// Writes small .blend files as versions of Blender do that the tests cannot run: other headers,
// pointer sizes, byte orders and ways to store a mesh. Each struct has only the fields in use.

const SIZES = { char: 1, short: 2, int: 4, float: 4, void: 0 };
const SETTERS = { char: "setUint8", short: "setInt16", int: "setInt32", float: "setFloat32" };

const STRUCTS = {
  Link: "void *next",
  ListBase: "void *first, void *last",
  IDPropertyData: "void *pointer, ListBase group, int val, int val2",
  IDProperty: "void *next, char type, char name[16], IDPropertyData data",
  ID: "void *next, char name[24], IDProperty *properties",
  FileGlobal: "Scene *curscene",
  Base: "void *next, Object *object",
  CollectionObject: "void *next, Object *ob",
  Collection: "ID id, ListBase gobject, ListBase children",
  Scene: "ID id, ListBase base, Collection *master_collection",
  Object:
    "ID id, short type, Object *parent, void *data, float loc[3], float size[3], float parentinv[4][4]",
  Lamp: "ID id, short type, int mode, float r, float g, float b, float energy_new, float radius, " +
    "float temperature, float sun_angle, short area_shape, float area_size, float area_sizey",
  MVert: "float co[3], char flag",
  MFace: "int v1, int v2, int v3, int v4, char mat_nr, char flag",
  MTFace: "float uv[4][2]",
  MPoly: "int loopstart, int totloop, short mat_nr, char flag",
  MLoop: "int v, int e",
  MLoopUV: "float uv[2], int flag",
  CustomDataLayer: "int type, char name[16], void *data",
  CustomData: "CustomDataLayer *layers, int totlayer",
  AttributeArray: "void *data",
  Attribute: "char *name, short data_type, char domain, char storage_type, void *data",
  AttributeStorage: "Attribute *dna_attributes, int dna_attributes_num",
  Mesh: "ID id, int totvert, int totface, int totpoly, int totloop, int *poly_offset_indices, " +
    "AttributeStorage attribute_storage, CustomData vdata, CustomData fdata, CustomData pdata, CustomData ldata",
};

const fieldsOf = (type) =>
  STRUCTS[type].split(", ").map((field) => field.split(" ")).map(([type, declared]) => ({
    type,
    declared,
    name: /\w+/.exec(declared)[0],
    count: [...declared.matchAll(/\[(\d+)/g)].reduce((all, [, n]) => all * n, 1),
  }));

const text = (string) => [...new TextEncoder().encode(string)];

/** A block of structs or of numbers. Where it is a field's value, that field points to it. */
export const block = (type, items, code = "DATA") => ({ type, items: [items].flat(), code });

/** The bytes of a file with this header, holding `datablocks` and all that they point to. */
export function writeBlend(header, datablocks) {
  const isLarge = header.length === 17;
  const [pointerSize, isLittle] = [header[7] === "_" ? 4 : 8, header[8] !== "V"];
  const number = (type, value) => {
    const view = new DataView(new ArrayBuffer(SIZES[type]));
    view[SETTERS[type]](0, value, isLittle);
    return [...new Uint8Array(view.buffer)];
  };
  const wide = (value) =>
    isLittle ? [...number("int", value), 0, 0, 0, 0] : [0, 0, 0, 0, ...number("int", value)];
  const pointer = (address) => pointerSize === 4 ? number("int", address) : wide(address);
  let owned = [];
  // As in Blender 5, each datablock's own data has the same addresses as the next one's.
  const addressOf = (target) => {
    if (target.code !== "DATA") return 0x100000 + 8 * datablocks.indexOf(target);
    return 8 * (owned.includes(target) ? owned.indexOf(target) + 1 : owned.push(target));
  };
  function encode(type, value) {
    if (!STRUCTS[type]) return number(type, value ?? 0);
    return fieldsOf(type).flatMap(({ type, declared, name, count }) => {
      const given = value?.[name];
      if (declared.startsWith("*")) return pointer(given ? addressOf(given) : 0);
      const items = typeof given === "string" ? text(given) : [given].flat();
      return Array.from({ length: count }, (_, i) => encode(type, items[i])).flat();
    });
  }
  function withHead(code, address, layout, count, bytes) {
    const name = text(isLittle ? code.padEnd(4, "\0") : code.padStart(4, "\0"));
    const head = isLarge
      ? [number("int", layout), wide(address), wide(bytes.length), wide(count)]
      : [
        number("int", bytes.length),
        pointer(address),
        number("int", layout),
        number("int", count),
      ];
    return [...name, ...head.flat(), ...bytes];
  }
  const structs = Object.keys(STRUCTS);
  const write = (each) =>
    withHead(
      each.code,
      addressOf(each),
      Math.max(0, structs.indexOf(each.type)),
      each.items.length,
      each.items.flatMap((item) => encode(each.type, item)),
    );
  const body = datablocks.flatMap((datablock) => {
    owned = [];
    const written = [write(datablock)];
    for (const each of owned) written.push(write(each));
    return written.flat();
  });

  const types = [...Object.keys(SIZES), ...structs];
  const names = [...new Set(structs.flatMap(fieldsOf).map(({ declared }) => declared))];
  const section = (tag, ...parts) => {
    const bytes = [...text(tag), ...parts.flat()];
    return [...bytes, ...Array(-bytes.length & 3).fill(0)];
  };
  const shorts = (values) => values.flatMap((value) => number("short", value));
  const members = (type) =>
    fieldsOf(type).flatMap((field) => [types.indexOf(field.type), names.indexOf(field.declared)]);
  const sdna = [
    section("SDNANAME", number("int", names.length), text(`${names.join("\0")}\0`)),
    section("TYPE", number("int", types.length), text(`${types.join("\0")}\0`)),
    section("TLEN", shorts(types.map((type) => SIZES[type] ?? encode(type).length))),
    section(
      "STRC",
      number("int", structs.length),
      shorts(
        structs.flatMap((type) => [types.indexOf(type), fieldsOf(type).length, ...members(type)]),
      ),
    ),
  ].flat();
  return Uint8Array.from([
    ...text(header),
    ...body,
    ...withHead("DNA1", 1, 0, 1, sdna),
    ...withHead("ENDB", 0, 0, 0, []),
  ]);
}
