// One of our bodies as pieces of MJCF. Its place is not among them, so bodies of one creature, and
// runs of one world, share a compiled model. Springs, dampers and muscles are in `forces.ts`.

import type { Creature } from "../../../model/creature/anatomy.ts";
import { isScalar } from "../../../model/creature/joint.ts";
import { add, relativeTo, toInner, toOuter } from "../../../model/math/vector.ts";
import type { BodyModel } from "../../engine.ts";
import { quatToZUp, toZUp } from "../axes.ts";
import { type GeomLayout, geomXml, hullAssetOf } from "./geoms.ts";
import type { Coordinates, JointLayout, RowTendon } from "./joints.ts";
import { copyShare, type Node, nodesByLink } from "./link_tree.ts";
import { pairsXml } from "./pairs.ts";
import { element, HARD, IMMOVABLE, poseAttributes, PREFIX } from "./xml.ts";

/** What the XML is written from. */
export interface Layout extends Coordinates {
  readonly creature: Creature;
  readonly model: BodyModel;
  readonly nodes: readonly Node[];
  readonly geoms: readonly GeomLayout[];
  readonly tendons: readonly RowTendon[];
}

/** What a body adds to each section of a model. */
export interface BodyXml {
  readonly assets: readonly string[];
  readonly worldbody: string;
  readonly contact: string;
  readonly equality: string;
  readonly tendon: string;
}

/** So wide a margin makes MuJoCo give a limit its rows before it is reached. */
const ALWAYS = 1e9;

/** The start of a body that `move` drives, as a free body that nothing can push aside. */
export const MOVED_BODY: string = element("joint", { type: "free", armature: IMMOVABLE }) +
  element("inertial", { pos: [0, 0, 0], mass: 1, diaginertia: [1, 1, 1] });

function jointXml({ joint, index, frame, axis }: JointLayout): string {
  const limit = isScalar(joint) ? joint.limit : undefined;
  return element("joint", {
    name: `${PREFIX}joint${index}`,
    type: { hinge: "hinge", slider: "slide", point: "ball", cone: "ball" }[joint.type],
    pos: toZUp(frame.position),
    axis: toZUp(axis),
    frictionloss: joint.friction,
    solimpfriction: HARD,
    ...limit && {
      limited: true,
      // MuJoCo refuses a range of no width.
      range: [limit[0], Math.max(limit[1], limit[0] + 1e-9)],
      margin: ALWAYS,
      solimplimit: HARD,
    },
  });
}

/** The two sites of the tendons across a ball joint. Only the links that they lie on matter. */
function sitesXml({ nodes, tendons }: Layout, node: number): string {
  return tendons.map(({ layout: { joint, node: child, frame, dofs } }, i) => {
    if (dofs === 1 || node !== child && node !== nodes[child].parent) return "";
    const [name, position] = node === child
      ? ["to", add(frame.position, [0.137, 0.291, 0.053])]
      : ["from", toInner(nodes[node].rest, toOuter(joint, [0.311, -0.071, 0.173]))];
    return element("site", { name: `${PREFIX}${name}${i}`, pos: toZUp(position) });
  }).join("");
}

/** The share of a link's mass that has weight. */
export function weightShare({ parts }: Creature, { links }: BodyModel, link: number): number {
  const own = links[link].parts.map((part) => parts[part]);
  if (own.every(({ physical }) => physical)) return 1;
  return own.reduce((sum, { mass, physical }) => physical ? sum + mass : sum, 0) /
    links[link].mass.mass;
}

function inertialXml({ model, nodes }: Layout, link: number): string {
  const { mass, moments, rotation } = model.links[link].mass;
  const share = copyShare(nodes, link);
  return element("inertial", {
    pos: [0, 0, 0],
    quat: quatToZUp(rotation),
    mass: share * mass,
    diaginertia: toZUp(moments).map((moment) => share * Math.abs(moment)),
  });
}

function nodeXml(layout: Layout, node: number): string {
  const { creature, model, nodes, geoms } = layout, { link, parent, rest } = nodes[node];
  const root = layout.roots.find((each) => each.node === node), name = `${PREFIX}${node}`;
  const contents = geoms.map((geom, i) => geom.node === node ? geomXml(creature, geom, i) : "")
    .concat(sitesXml(layout, node))
    .concat(nodes.map((child, i) => child.parent === node ? nodeXml(layout, i) : "")).join("");
  const attributes = {
    name,
    ...poseAttributes(root ? rest : relativeTo(nodes[parent].rest, rest)),
  };
  if (root && root.dof < 0) return element("body", { ...attributes, mocap: true }, contents);
  if (root && root.anchor >= 0) return element("body", attributes, MOVED_BODY + contents);
  const joint = root
    ? element("joint", { type: "free" })
    : jointXml(layout.joints.find((each) => each.node === node)!);
  const gravcomp = 1 - weightShare(creature, model, link);
  return element("body", { ...attributes, gravcomp }, joint + inertialXml(layout, link) + contents);
}

function equalitiesXml({ nodes, joints }: Layout): string[] {
  const originals = nodesByLink(nodes);
  const welds = nodes.flatMap(({ link, isCopy }, node) => {
    const [body1, body2] = [node, originals[link]].map((each) => `${PREFIX}${each}`);
    return isCopy ? [element("weld", { body1, body2, torquescale: 2, solimp: HARD })] : [];
  });
  const mimics = joints.flatMap(({ joint, index }) => {
    if (!isScalar(joint) || !joint.mimic) return [];
    const { joint: name, offset, multiplier } = joint.mimic;
    const leader = joints.find((each) => each.joint.name === name);
    return element("joint", {
      joint1: `${PREFIX}joint${index}`,
      joint2: leader && `${PREFIX}joint${leader.index}`,
      polycoef: [offset, multiplier, 0, 0, 0],
      solimp: HARD,
    });
  });
  return [...welds, ...mimics];
}

function tendonXml({ layout: { index, dofs }, limit }: RowTendon, i: number): string {
  if (dofs === 1) {
    return element("fixed", {}, element("joint", { joint: `${PREFIX}joint${index}`, coef: 1 }));
  }
  const sites = ["from", "to"].map((end) => element("site", { site: `${PREFIX}${end}${i}` }));
  const limits = limit ? { limited: true, range: [0, 1], margin: ALWAYS } : {};
  return element("spatial", limits, sites.join(""));
}

/** The XML of a body, and how many equalities are in it. */
export function bodyXml(layout: Layout): { xml: BodyXml; equalities: number } {
  const { model, nodes, joints, geoms } = layout, equalities = equalitiesXml(layout);
  const xml = {
    assets: geoms.flatMap(({ shape }) =>
      shape.type === "hull" ? hullAssetOf(shape.points).xml : []
    ),
    worldbody: layout.roots.map(({ node }) => nodeXml(layout, node)).join(""),
    contact: pairsXml(model, nodes, joints, geoms),
    equality: equalities.join(""),
    tendon: layout.tendons.map(tendonXml).join(""),
  };
  return { xml, equalities: equalities.length };
}
