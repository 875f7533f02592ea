// Readies a model's XML for MuJoCo: bounded, with a name for everything, and nothing that we lack.

import { checkLimit, LIMITS } from "../../model/limits.ts";
import { children, descendants, prune, type XmlElement } from "../xml/element.ts";
import { XML_LIMITS } from "../xml/limits.ts";
import type { Document } from "./gather.ts";

/** Refuses a model that `replicate`, `attach` and the like would make too big for MuJoCo. */
export function checkSize(main: Document): void {
  let total = 0;
  const sizes = new Map<unknown, number>();
  const remedy = "Replicate or attach less.";
  const count = (more: number): void =>
    checkLimit("The number of the model's elements", total += more, LIMITS.nodes, remedy);

  function visit(tag: XmlElement, copies: number, document: Document, depth: number): void {
    const { count: counts = "1", model, body, frame } = tag.attributes;
    const times = copies * counts.trim().split(/\s+/)
      .reduce((product, each) => product * Math.max(Number(each) || 1, 1), 1);
    count(times);
    checkLimit("The nesting of XML elements", depth, XML_LIMITS.depth, remedy);
    const before = total;
    for (const below of tag.children) visit(below, times, document, depth + 1);
    if (tag.name === "body" || tag.name === "frame") {
      sizes.set(tag.attributes.name ?? tag, 1 + total - before);
    }
    if (tag.name !== "attach") return;
    const attached = [...document.models].find(([{ attributes }, { root }]) =>
      model === (attributes.name ?? root.attributes.model)
    )?.[1];
    if (attached) return visit(attached.root, times, attached, depth + 1);
    // What a model attaches of itself is at most all that it has so far.
    count(times * (sizes.get(body ?? frame) ?? total));
  }
  visit(main.root, 1, main, 0);
}

/** Gives each of these elements that lacks a name the one that `wanted` says, or one like it. */
function nameAll(
  tags: readonly XmlElement[],
  wanted: (tag: XmlElement, i: number) => string,
): void {
  const taken = new Set(tags.map(({ attributes }) => attributes.name));
  tags.forEach((tag, i) => {
    if (tag.attributes.name) return;
    const name = taken.has(wanted(tag, i)) ? `${wanted(tag, i)}-${i}` : wanted(tag, i);
    taken.add(tag.attributes.name = name);
  });
}

/** Names the bodies, joints, geoms, cameras and actuators, since we find them by name. */
export function nameElements(root: XmlElement): void {
  // What a composite holds are patterns for its elements, not elements.
  const inTree = (tag: XmlElement): XmlElement[] =>
    tag.name === "composite" ? [] : [tag, ...tag.children.flatMap(inTree)];
  const tree = children(root, "worldbody").flatMap(inTree);
  for (const kind of ["body", "joint", "geom", "camera"]) {
    const tags = tree.filter(({ name }) => name.replace(/^free/, "") === kind);
    nameAll(tags, (_, i) => `${kind}-${i}`);
  }
  nameAll(
    children(root, "actuator").flatMap((section) => section.children),
    ({ attributes: { joint, jointinparent, tendon, site, body } }, i) =>
      joint ?? jointinparent ?? tendon ?? site ?? body ?? `actuator-${i}`,
  );
}

/** Removes what neither moves a model nor is drawn by us. Gives the kinds that a user would miss. */
export function removeUnused(root: XmlElement): string[] {
  const missed = ["sensor", "keyframe"], unused = [...missed, "light", "visual"];
  const present = missed.filter((kind) =>
    descendants(root, kind).some(({ children }) => children.length)
  );
  prune(
    root,
    ({ name, attributes }) =>
      unused.includes(name) ||
      !!attributes.plugin?.startsWith("mujoco.sensor."),
  );
  // The other sizes only reserve memory, and often more than MuJoCo's WebAssembly build has.
  for (const { attributes } of children(root, "size")) {
    for (const name of Object.keys(attributes)) if (name !== "memory") delete attributes[name];
  }
  return present;
}
