// Which nodes of a scene are parts, collision shapes, joints, muscles, eyes and ears.

import { located } from "../errors.ts";
import { nearMiss, plainKey, type PropertyReader, propertyReader } from "../properties/reader.ts";
import type { LoadContext, SceneNode } from "../scene.ts";
import { PROPERTIES } from "./properties.ts";

type Organ = "joint" | "muscle" | "eye" | "ear";

/** What a node is to the creature. */
export type Role = keyof typeof PROPERTIES;

/** The nodes of each role, with their properties. */
export type Roles = Record<Role, [SceneNode, PropertyReader][]>;

const NO_PROPERTIES = "no node of this file has any property. If you set them in Blender, tick " +
  '"Custom Properties" (under Include) when exporting.';
const ORGANS: readonly Organ[] = ["joint", "muscle", "eye", "ear"];
const GROUPS = ORGANS.map((organ) => `${organ}s`);
const EXAMPLES = { joint: "{:type :hinge}", eye: '{:all "retina.png"}' };

/** A name without the `.001` that Blender adds to a duplicate. */
const stem = (node: SceneNode): string => plainKey(node.name).replace(/\.\d+$/, "");

const isEmpty = (node: SceneNode): boolean => !node.pieces && !node.bone;

/** The node itself or its nearest ancestor that passes a test. */
export function closest(
  node: SceneNode | undefined,
  test: (node: SceneNode) => unknown,
): SceneNode | undefined {
  while (node && !test(node)) node = node.parent;
  return node;
}

/** The organ that each node's group stands for. Parents come before their children. */
function groupsOf(nodes: readonly SceneNode[]): Map<SceneNode | undefined, Organ | undefined> {
  const groups = new Map<SceneNode | undefined, Organ | undefined>();
  for (const node of nodes.filter(isEmpty)) {
    groups.set(node, ORGANS[GROUPS.indexOf(stem(node))] ?? groups.get(node.parent));
  }
  return groups;
}

function missingProperty(
  organ: keyof typeof EXAMPLES,
  own: PropertyReader,
  isBare: boolean,
): Error {
  if (isBare) return new Error(`It needs the property "${organ}", but ${NO_PROPERTIES}`);
  const slip = own.others([]).find((key) => nearMiss(key, [organ]));
  const remedy = slip ? `Rename "${slip}".` : `Add one, such as ${EXAMPLES[organ]}.`;
  return new Error(`It is under "${organ}s", but has no property "${organ}". ${remedy}`);
}

/** Refuses a joint or an eye that lacks its property. */
export function checkProperties(
  nodes: readonly SceneNode[],
  found: Roles,
  { warn }: LoadContext,
): void {
  const isBare = nodes.every((node) => Object.keys(node.properties).length === 0);
  for (const organ of ["joint", "eye"] as const) {
    const [node, own] = found[organ].find(([node, own]) => !own.has(organ) && !node.constraint) ??
      [];
    if (node) {
      throw located(`${organ} ${JSON.stringify(node.name)}`, missingProperty(organ, own!, isBare));
    }
  }
  if (isBare && found.muscle.length > 0) {
    warn(`Each muscle has a strength of 1, since ${NO_PROPERTIES}`);
  }
}

function warnOfMisplacedProperties(
  node: SceneNode,
  own: PropertyReader,
  roles: Role[],
  { warn }: LoadContext,
): void {
  const known = roles.flatMap((role) => PROPERTIES[role]);
  for (const key of own.others(known)) {
    const [meant, word] = [nearMiss(key, known), plainKey(key)];
    const place = `The property "${key}" of "${node.name}" is ignored`;
    if (meant) warn(`${place}. Did you mean "${meant}"?`);
    else if (ORGANS.includes(word as Organ)) {
      const orBone = word === "joint" ? "" : ", or of a bone with the option `rig`";
      warn(`${place}: make the node a child of an empty named "${word}s"${orBone}.`);
    } else if (word === "collider") warn(`${place}: make the node a child of the part.`);
    else if (word === "motor") warn(`${place}: it belongs on a joint.`);
    else if (!roles.includes("part") && ["mass", "touch"].includes(word)) {
      warn(`${place}: it belongs on ${node.pieces ? "the part" : "a mesh"}.`);
    }
  }
}

function warnOfGroup(node: SceneNode, isParent: boolean, organ: Organ | undefined): string | void {
  if (GROUPS.includes(stem(node)) && !isParent) {
    return `The group "${node.name}" is empty. Make its ${stem(node)} children of it. If a tool ` +
      "such as gltfpack dropped them, have it keep named nodes and extras (-kn -ke).";
  }
  const meant = !organ && isParent && nearMiss(stem(node), GROUPS);
  if (meant) return `The empty "${node.name}" is no group. Did you mean "${meant}"?`;
}

/** Gives each node its roles. A mesh may be an organ as well as a part. */
export function findRoles(
  nodes: readonly SceneNode[],
  context: LoadContext,
): Roles {
  const groups = groupsOf(nodes);
  const parents = new Set(nodes.map((node) => node.parent));
  const isBone = (node: SceneNode): boolean => context.rig && node.bone !== undefined;

  function organOf(node: SceneNode, own: PropertyReader): Organ | undefined {
    if (node.constraint) return node.constraint.isMotor ? undefined : "joint";
    const organ = groups.get(node.parent);
    if (!organ && closest(node, isBone)) return ORGANS.slice(1).find((each) => own.has(each));
    if (!organ || isEmpty(node) && GROUPS.includes(stem(node))) return undefined;
    // An empty with children and no property of its own only keeps the outline tidy.
    return own.has(organ) || isEmpty(node) && !node.light && !parents.has(node) ? organ : undefined;
  }

  function rolesOf(node: SceneNode, own: PropertyReader): Role[] {
    const isInCompound = node.rigidBody && node.parent?.rigidBody?.shape === "compound";
    const hasCarrier = node.parent && (node.parent.pieces?.length || isBone(node.parent));
    if (hasCarrier && (isInCompound || own.has("collider"))) return ["collider"];
    const organ = organOf(node, own);
    return [...node.pieces?.length ? ["part" as const] : [], ...organ ? [organ] : []];
  }

  const found: Roles = {
    part: [],
    collider: [],
    joint: [],
    muscle: [],
    eye: [],
    ear: [],
  };
  for (const node of nodes) {
    if (node.bone && !node.pieces && !context.rig) continue;
    const own = propertyReader(node.properties);
    const roles = rolesOf(node, own);
    for (const role of roles) found[role].push([node, own]);
    warnOfMisplacedProperties(node, own, node.bone ? [...roles, "part", "joint"] : roles, context);
    if (node.pieces?.length === 0) context.warn(`"${node.name}" has no faces, so it is left out.`);
    const isPlain = isEmpty(node) && roles.length === 0;
    const warning = isPlain && warnOfGroup(node, parents.has(node), groups.get(node));
    if (warning) context.warn(warning);
  }
  return found;
}
