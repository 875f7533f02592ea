// Each link's mass and inertia. A URDF leaves them out for frames, and often gets them wrong.

import * as check from "../../model/check.ts";
import type { Inertia } from "../../model/creature/anatomy.ts";
import { impossibleInertia, isPositive, isPossible } from "../../model/creature/inertia.ts";
import type { PartSpec } from "../../model/creature/spec.ts";
import { type Vec3, ZERO } from "../../model/math/vector.ts";
import { inertiaFromZUp } from "../meshes/z_up.ts";
import type { LoadContext } from "../scene.ts";
import { child, label } from "../xml/element.ts";
import type { Link } from "./tree.ts";
import { number, originOf } from "./values.ts";

/** The fields of a part that say how hard it is to move. */
export type MassSpec = Pick<PartSpec, "centreOfMass" | "inertia"> & { readonly mass: number };

/** The share of the robot's mass that a bare frame gets, since a mass of 0 would fix it in space. */
const FRAME_SHARE = 1e-9;
/** The share that all moving links without a mass get together, so that engines can move them. */
const MOVING_SHARE = 0.004;
/** Keeps an inertia positive when it is rounded in another frame. */
const MARGIN = 1e-12;

/** A ball of this mass and radius at the link's origin. */
export function ballOf(mass: number, radius: number): MassSpec {
  const moment = 0.4 * mass * radius ** 2;
  return { mass, centreOfMass: ZERO, inertia: [moment, moment, moment] };
}

function statedMass({ tag }: Link): number | undefined {
  const mass = number(child(child(tag, "inertial"), "mass"), "value");
  return mass && check.nonNegative(`The mass of ${label(tag)}`, mass);
}

/** Without a usable inertia, the part takes that of its shapes. */
function statedInertia({ tag }: Link, unit: number): { centreOfMass: Vec3; inertia?: Inertia } {
  const inertial = child(tag, "inertial");
  const { position, rotation } = originOf(inertial, unit);
  const [xx, yy, zz, xy, xz, yz] = ["ixx", "iyy", "izz", "ixy", "ixz", "iyz"]
    .map((name) => unit ** 2 * (number(child(inertial, "inertia"), name) ?? 0));
  const inertia = inertiaFromZUp([xx, yy, zz, xy, xz, yz], rotation);
  return { centreOfMass: position, ...isPositive(inertia, MARGIN) && { inertia } };
}

/** The top link of those that are welded to this one. */
function topOf(link: Link): Link {
  return link.joint?.attributes.type === "fixed" ? topOf(link.parent!) : link;
}

/** The mass properties of each link. `hasShape` tells which have a solid to take an inertia from. */
export function massesOf(
  links: readonly Link[],
  hasShape: (link: Link) => boolean,
  { scale: unit, warn }: LoadContext,
): Map<Link, MassSpec> {
  const [root] = links;
  const isFixed = root.name === "world" || statedMass(root) === 0;
  const total = links.reduce((sum, link) => sum + (statedMass(link) ?? 0), 0);
  const groups = Map.groupBy(links, topOf);
  const massless = [...groups].filter(([top, group]) =>
    !(top === root && isFixed) && !group.some(statedMass)
  ).map(([top, group]) => group.find(hasShape) ?? top);
  const given = total > 0 ? MOVING_SHARE * total / massless.length : 1;
  if (massless.length > 0) {
    const names = check.listed(massless.map(({ name }) => name));
    warn(`The links ${names} move but have no mass, so each gets ${given.toPrecision(2)} kg.`);
  }
  const impossible = links.filter((link) => {
    const inertia = statedMass(link) && statedInertia(link, unit).inertia;
    return inertia && !isPossible(inertia);
  }).map(({ name }) => name);
  if (impossible.length > 0) warn(impossibleInertia(`The inertia of ${check.listed(impossible)}`));
  const radius = 0.02 * unit;

  function massOf(link: Link): MassSpec {
    const mass = statedMass(link);
    if (link === root && isFixed) return { mass: 0 };
    if (massless.includes(link)) {
      return hasShape(link) ? { mass: given } : ballOf(given, 5 * radius);
    }
    if (!mass) return ballOf(FRAME_SHARE * (total || 1), radius);
    const stated = statedInertia(link, unit);
    if (stated.inertia) return { mass, ...stated };
    // A point mass is harmless on a link that has an inertia.
    const isCarried = groups.get(topOf(link))!.some((other) =>
      statedMass(other) && statedInertia(other, unit).inertia
    );
    if (isCarried) return { ...ballOf(mass, radius / 20), ...stated };
    const source = hasShape(link) ? "its shapes" : "a small ball";
    warn(`The inertia of ${label(link.tag)} is not positive, so it gets that of ${source}.`);
    return { ...hasShape(link) ? { mass } : ballOf(mass, radius), ...stated };
  }
  return new Map(links.map((link) => [link, massOf(link)]));
}
