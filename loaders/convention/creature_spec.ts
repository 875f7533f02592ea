// The authoring convention: which nodes of a scene are parts, joints, muscles, eyes and ears.

import { THREE } from "../../deps.ts";
import type { CreatureSpec } from "../../model/creature/spec.ts";
import { awaitAt } from "../errors.ts";
import { nearMiss, plainKey, type Sheet, sheet } from "../properties/sheet.ts";
import type { LoadContext, Scene, SceneNode } from "../scene.ts";
import { alongArrows, poseOf } from "./frame.ts";
import { earSpec, eyeSpec, jointSpec, muscleSpec, partSpec, PROPERTIES } from "./specs.ts";

type Organ = "joint" | "muscle" | "eye" | "ear";
type Role = Organ | "part";

const ORGANS: readonly Organ[] = ["joint", "muscle", "eye", "ear"];
const GROUPS = ORGANS.map((organ) => `${organ}s`);
const EXAMPLES = { joint: "{:type :hinge}", muscle: "muscle.png", eye: '{:all "retina.png"}' };

/** A name without the `.001` that Blender adds to a duplicate. */
const stem = (node: SceneNode): string => plainKey(node.name).replace(/\.\d+$/, "");

/** The organ that each node's group stands for. Parents come before their children. */
function groupsOf(nodes: readonly SceneNode[]): Map<SceneNode | undefined, Organ | undefined> {
  const groups = new Map<SceneNode | undefined, Organ | undefined>();
  for (const node of nodes) {
    if (!node.pieces) {
      groups.set(node, ORGANS[GROUPS.indexOf(stem(node))] ?? groups.get(node.parent));
    }
  }
  return groups;
}

function missingProperty(organ: keyof typeof EXAMPLES, own: Sheet, isBare: boolean): Error {
  if (isBare) {
    return new Error(
      `It needs the property "${organ}", but no node of this file has any property. If you set ` +
        'them in Blender, tick "Custom Properties" (under Include) when exporting.',
    );
  }
  const slip = own.others([]).find((key) => nearMiss(key, [organ]));
  const remedy = slip ? `Rename "${slip}".` : `Add one, such as ${EXAMPLES[organ]}.`;
  return new Error(`It is under "${organ}s", but has no property "${organ}". ${remedy}`);
}

function warnOfSlips(node: SceneNode, own: Sheet, roles: Role[], { warn }: LoadContext): void {
  const known = roles.flatMap((role) => PROPERTIES[role]);
  for (const key of own.others(known)) {
    const meant = nearMiss(key, known);
    const place = `The property "${key}" of "${node.name}" is ignored`;
    if (meant) warn(`${place}. Did you mean "${meant}"?`);
    else if (Object.hasOwn(EXAMPLES, plainKey(key))) {
      warn(`${place}: make the node a child of an empty named "${plainKey(key)}s".`);
    } else if (!node.pieces && ["mass", "touch"].includes(plainKey(key))) {
      warn(`${place}: it belongs on a mesh.`);
    }
  }
}

/** What a node is to the creature. A mesh under a group may be an organ as well as a part. */
function rolesOf(node: SceneNode, own: Sheet, organ: Organ | undefined, isParent: boolean): Role[] {
  const roles: Role[] = node.pieces?.length ? ["part"] : [];
  // An empty with children and no property of its own only keeps the outline tidy.
  const isOrgan = organ && (own.has(organ) || !node.pieces && !node.light && !isParent);
  return isOrgan ? [...roles, organ] : roles;
}

function lightOf(node: SceneNode): NonNullable<CreatureSpec["lights"]>[number] {
  let carrier: SceneNode | undefined = node;
  while (carrier && !carrier.pieces?.length) carrier = carrier.parent;
  const direction = alongArrows(node.matrix, node.light!.direction!);
  return { ...node.light!, position: poseOf(node.matrix).position, direction, part: carrier?.name };
}

/** The creature that a scene describes. */
export async function creatureSpec({ nodes }: Scene, context: LoadContext): Promise<CreatureSpec> {
  const resize = new THREE.Matrix4().makeScale(context.scale, context.scale, context.scale);
  for (const { matrix } of nodes) matrix.premultiply(resize);
  const groups = groupsOf(nodes);
  const parents = new Set(nodes.map((node) => node.parent));
  const isBare = nodes.every((node) => Object.keys(node.properties).length === 0);
  const found: Record<Role, [SceneNode, Sheet][]> = {
    part: [],
    joint: [],
    muscle: [],
    eye: [],
    ear: [],
  };
  for (const node of nodes) {
    const own = sheet(node.properties);
    const isGroup = !node.pieces && GROUPS.includes(stem(node));
    const roles = rolesOf(
      node,
      own,
      isGroup ? undefined : groups.get(node.parent),
      parents.has(node),
    );
    for (const role of roles) found[role].push([node, own]);
    warnOfSlips(node, own, roles, context);
    if (isGroup && !parents.has(node)) {
      context.warn(
        `The group "${node.name}" is empty. Make its ${stem(node)} children of it. If a tool ` +
          "such as gltfpack dropped them, have it keep named nodes and extras (-kn -ke).",
      );
    }
    if (node.pieces?.length === 0) context.warn(`"${node.name}" has no faces, so it is left out.`);
    const meant = !node.pieces && !groups.get(node) && parents.has(node) &&
      nearMiss(stem(node), GROUPS);
    if (meant) context.warn(`The empty "${node.name}" is no group. Did you mean "${meant}"?`);
  }
  if (found.part.length === 0) {
    throw new Error("The scene has no mesh with faces (points and lines are not solid). Add one.");
  }

  async function specs<Spec>(
    role: Role,
    toSpec: (node: SceneNode, own: Sheet, context: LoadContext) => Spec | Promise<Spec>,
  ): Promise<Spec[]> {
    const made: Spec[] = [];
    for (const [node, own] of found[role]) {
      await awaitAt(`${role} ${JSON.stringify(node.name)}`, async () => {
        if (!node.matrix.elements.every(Number.isFinite)) {
          throw new Error("Its location, rotation or scale is not a finite number. Reset it.");
        }
        if (role !== "part" && role !== "ear" && !own.has(role)) {
          throw missingProperty(role, own, isBare);
        }
        made.push(await toSpec(node, own, context));
      });
    }
    return made;
  }

  return {
    joints: await specs("joint", jointSpec),
    muscles: await specs("muscle", muscleSpec),
    eyes: await specs("eye", eyeSpec),
    ears: await specs("ear", earSpec),
    parts: await specs("part", partSpec),
    lights: nodes.filter((node) => node.light).map(lightOf),
  };
}
