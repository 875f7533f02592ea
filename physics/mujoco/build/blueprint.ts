// All that the engine works out once for one of our creatures.

import type { Creature } from "../../../model/creature/anatomy.ts";
import { muscleTorquesOf } from "../../../model/creature/muscle_torques.ts";
import { type Pose, rotate, toOuter, type Vec3 } from "../../../model/math/vector.ts";
import { memo } from "../../../model/memo.ts";
import type { BodyModel } from "../../engine.ts";
import { toZUp } from "../axes.ts";
import { type BodyXml, bodyXml, type Layout, weightShare } from "./body_xml.ts";
import { geomsOf, partInNode } from "./geoms.ts";
import { coordinatesOf, type JointLayout, tendonsOf } from "./joints.ts";
import { copyShare, nodesByLink, nodesOf } from "./link_tree.ts";
import { longestStep } from "./time_step.ts";
import { digest } from "./xml.ts";

/** A part within its node. */
export interface PartLayout extends Pose {
  readonly node: number;
  /** Its centre of mass. */
  readonly centre: Vec3;
  /** Whether it never moves in a step. */
  readonly isStill: boolean;
  /** The radius of a ball about its origin that holds its geoms. */
  readonly radius: number;
}

/** A muscle, in MuJoCo's axes. */
export interface MuscleLayout {
  readonly node: number;
  /** The node that takes the opposite torque, or −1. */
  readonly against: number;
  /** At full tension, in the node's frame. */
  readonly torque: Vec3;
}

/** One of our creatures as MuJoCo holds it. */
export interface Blueprint extends Layout {
  /** Blueprints with equal keys compile alike. */
  readonly key: string;
  readonly xml: BodyXml;
  readonly equalities: number;
  readonly isMoved: boolean;
  readonly parts: readonly PartLayout[];
  readonly muscles: readonly MuscleLayout[];
  /** For each of the creature's joints, unless it is a weld or cannot move. */
  readonly jointsByIndex: readonly (JointLayout | undefined)[];
  /** The mass that hangs from each root, and how much of each node's has weight. */
  readonly treeMasses: readonly number[];
  readonly weights: readonly number[];
  /** That of its thinnest geom. */
  readonly thickness: number;
  readonly longestStep: number;
  /** Whether it is one even ball, which steps alike however fast it spins. */
  readonly isBall: boolean;
  /** Whether two of its parts pass through each other. */
  ignores(first: number, second: number): boolean;
}

function partsOf({ model, nodes, geoms }: Layout, isMoved: boolean): PartLayout[] {
  const byLink = nodesByLink(nodes), byPart = Map.groupBy(geoms, ({ part }) => part);
  return model.parts.map(({ link, mass }, part) => {
    const node = byLink[link], { parts, isFixed } = model.links[link];
    const { position, rotation } = partInNode(model, nodes[node], parts.indexOf(part));
    const centre = toOuter({ position, rotation }, mass.centre);
    const radius = (byPart.get(part) ?? []).reduce((most, { shape, radius }) => {
      return Math.max(most, Math.hypot(...shape.position.map((x, i) => x - position[i])) + radius);
    }, 0);
    return { position, rotation, node, centre, isStill: isFixed && !isMoved, radius };
  });
}

function massesOf(
  { creature, model, nodes, roots }: Layout,
): Pick<Blueprint, "treeMasses" | "weights"> {
  const masses = nodes.map(({ link }) => model.links[link].mass.mass * copyShare(nodes, link));
  return {
    treeMasses: roots.map(({ node, end }) => masses.slice(node, end).reduce((a, b) => a + b)),
    weights: nodes.map(({ link }, node) => masses[node] * weightShare(creature, model, link)),
  };
}

function isBall({ nodes, geoms, model }: Layout): boolean {
  const { moments } = model.links[0].mass;
  return nodes.length === 1 && Math.min(...moments) > 0.99 * Math.max(...moments) &&
    geoms.every(({ shape, radius }) =>
      shape.type === "sphere" && Math.hypot(...shape.position) < 0.01 * radius
    );
}

function draw(creature: Creature, model: BodyModel, isMoved: boolean): Blueprint {
  const nodes = nodesOf(creature, model),
    coordinates = coordinatesOf(creature, model, nodes, isMoved);
  const tendons = tendonsOf(creature, model, nodes, coordinates.joints);
  const geoms = geomsOf(model, nodes, isMoved);
  const layout: Layout = { creature, model, nodes, ...coordinates, geoms, tendons };
  const { xml, equalities } = bodyXml(layout), parts = partsOf(layout, isMoved);
  const unwritten = geoms.map((
    { part, radius },
  ) => [part, radius, creature.parts[part].restitution]);
  const jointsByIndex = creature.joints.map((): JointLayout | undefined => undefined);
  for (const joint of coordinates.joints) jointsByIndex[joint.index] = joint;
  const excluded = new Set(model.excluded.map((pair) => pair.join()));
  return {
    ...layout,
    key: digest(JSON.stringify([{ ...xml, assets: [] }, unwritten])),
    xml,
    equalities,
    isMoved,
    parts,
    muscles: muscleTorquesOf(creature).map(({ part, against, torque }) => ({
      node: parts[part].node,
      against: against < 0 ? -1 : parts[against].node,
      torque: toZUp(rotate(parts[part].rotation, torque)),
    })),
    jointsByIndex,
    ...massesOf(layout),
    thickness: geoms.reduce((least, { thickness }) => Math.min(least, thickness), Infinity),
    longestStep: longestStep(layout),
    isBall: isBall(layout),
    ignores(first, second): boolean {
      const [a, b] = [model.parts[first].link, model.parts[second].link];
      return excluded.has(a < b ? `${a},${b}` : `${b},${a}`);
    },
  };
}

const drawn = memo((_: BodyModel): Blueprint[] => []);

/** The blueprint for a creature with this model. Once a body `isMoved`, it takes another. */
export function blueprintOf(creature: Creature, model: BodyModel, isMoved: boolean): Blueprint {
  return drawn(model)[Number(isMoved)] ??= draw(creature, model, isMoved);
}
