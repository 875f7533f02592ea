// Finds what makes a scene's true shape differ from what its file stores.

import { liveConstraints } from "./bone_limits.ts";
import { groupOf } from "./id_properties.ts";
import {
  bones,
  type Contents,
  isLinked,
  PARENTING,
  parentingOf,
  type Placed,
  TYPES,
} from "./objects.ts";
import { hasIntricateKeys } from "./shape_keys.ts";
import type { Struct } from "./struct.ts";

const SHOWN_IN_VIEWPORT = 1;
const [INSTANCES_COLLECTION, INSTANCES_OTHERS] = [1 << 8, 1 << 4 | 1 << 9 | 1 << 11];
const [CURVE_3D, CURVE_FILLED, CURVE_IS_PATH] = [1, 6, 8];
const SOLIDS: Readonly<Record<number, string>> = {
  3: "a NURBS surface",
  4: "text",
  5: "a metaball",
};

/** Hair curves, point clouds, volumes and grease pencil: Geometry Nodes can make meshes of them. */
const FACELESS = [27, 28, 29, 30];

/** An override stores only what differs from its library's datablock. */
const isOverride = (datablock?: Struct): boolean =>
  datablock?.inner("id")?.follow("override_library") !== undefined;

/** The type of a modifier, such as `"Mirror"`. */
export const kindOf = (modifier: Struct): string =>
  modifier.layout.name.replace(/ModifierData$/, "");

/** The modifiers of an object that Blender shows. */
export function liveModifiers(object: Struct): Struct[] {
  return object.list("modifiers")
    .filter((modifier) =>
      (modifier.inner("modifier") ?? modifier).number("mode") & SHOWN_IN_VIEWPORT
    );
}

/** What "Shade Auto Smooth" adds since Blender 4.1. It changes only the shading. */
function isAutoSmooth(modifier: Struct): boolean {
  return /^(Smooth by Angle|Auto Smooth)(\.\d+)?$/.test(modifier.follow("node_group")?.name ?? "");
}

/** The angle up to which a modifier shades an object smooth, if one does. */
export function autoSmoothAngle(object: Struct): number | undefined {
  const modifier = liveModifiers(object).find(isAutoSmooth);
  if (!modifier) return undefined;
  const inputs = Object.values(groupOf(modifier.inner("settings")?.follow("properties")));
  const isAngle = (input: unknown): input is number =>
    typeof input === "number" && !Number.isInteger(input);
  return inputs.find(isAngle) ?? Math.PI / 6;
}

function changesShape(modifier: Struct, isRig: boolean): boolean {
  const kind = kindOf(modifier);
  if (kind !== "Armature") {
    return kind !== "Collision" && kind !== "Surface" && !isAutoSmooth(modifier);
  }
  const armature = modifier.follow("object");
  if (!armature || isLinked(armature)) return armature !== undefined;
  return !isRig && !bones(armature).values().every((bone) => bone.isAtRest);
}

function isSolidCurve(curve: Struct): boolean {
  const flag = curve.number("flag");
  const isFilled = !(flag & CURVE_3D) && (flag & CURVE_FILLED) !== 0;
  return isFilled || !!(curve.number("ext1") || curve.number("ext2") || curve.follow("bevobj"));
}

/** Why an object's own shape needs Blender. */
function* ofShape(object: Struct, isRig: boolean): Generator<string> {
  const [type, data] = [object.number("type"), object.follow("data")];
  const [flags, collection] = [object.number("transflag"), object.follow("dup_group")];
  if (flags & INSTANCES_COLLECTION && collection) {
    const source = isLinked(collection) ? " from a linked library" : "";
    yield `is an instance of the collection "${collection.name}"${source}`;
  }
  if (flags & INSTANCES_OTHERS) yield "makes instances of other objects";
  if (SOLIDS[type]) yield `is ${SOLIDS[type]}, not a mesh`;
  if (isOverride(object) || isOverride(data)) yield "is a library override";
  if (FACELESS.includes(type) && liveModifiers(object).some((each) => kindOf(each) === "Nodes")) {
    yield "has a live Nodes modifier";
  }
  if (type !== TYPES.mesh && type !== TYPES.curve || !data) return;
  if (isLinked(data)) yield `has the data "${data.name}" from a linked library`;
  if (type === TYPES.curve && isSolidCurve(data)) yield "is a solid curve, not a mesh";
  if (type === TYPES.mesh && hasIntricateKeys(object, data)) {
    yield "has shape keys that are pinned, absolute or limited to a vertex group";
  }
  for (const modifier of liveModifiers(object).filter((each) => changesShape(each, isRig))) {
    const [kind, name] = [kindOf(modifier), modifier.inner("modifier")?.text("name")];
    yield `has a live ${kind} modifier${name && name !== kind ? ` ("${name}")` : ""}`;
  }
}

/** Why the place of an object needs Blender. */
export function* ofPlace({ object, parent }: Placed, isRig: boolean): Generator<string> {
  for (const each of liveConstraints(object)) yield `has the constraint "${each.text("name")}"`;
  if (object.follow("track")) yield "has a tracking constraint";
  if (!parent) return;
  const isOnPath = parent.object.number("type") === TYPES.curve &&
    (parent.object.follow("data")?.number("flag") ?? 0) & CURVE_IS_PATH;
  if (parentingOf(object) === PARENTING.bone) {
    const [name, isRemote] = [object.text("parsubstr"), isLinked(parent.object.follow("data"))];
    if (isRemote || !isRig && bones(parent.object).get(name)?.isIntricate) {
      yield `follows the bone "${name}", which has constraints, special inheritance or a library`;
    }
  } else if (isRig && parentingOf(object) === PARENTING.armature) {
    return;
  } else if (isOnPath || parentingOf(object) !== PARENTING.object) {
    yield `follows the vertices, path or deformation of "${parent.name}"`;
  }
}

/** The meshes, the empties that may be organs, and all that carry them: not lamps or cameras. */
export function creatureObjects(objects: readonly Placed[]): Set<Placed> {
  const found = new Set(objects.filter(({ object, parent, isInScene }) => {
    const type = object.number("type");
    return isInScene && (type === TYPES.mesh || type === TYPES.empty && parent);
  }));
  for (const { parent } of found) if (parent) found.add(parent);
  return found;
}

/** A clause for each thing in a scene that only Blender can work out. */
export function causesIn({ objects, linked }: Contents, isRig: boolean): string[] {
  const body = creatureObjects(objects);
  return [
    ...linked.map((name) => `"${name}" is in a linked library`),
    ...objects.flatMap((placed) =>
      [
        ...placed.isInScene ? ofShape(placed.object, isRig) : [],
        ...body.has(placed) ? ofPlace(placed, isRig) : [],
      ]
        .map((cause) => `"${placed.name}" ${cause}`)
    ),
  ];
}
