// Unfolds a genome into a tree of boxes. At rest every box lies along the world's axes.

import type { Vec3 } from "../../mod.ts";
import { type Gene, GENE_TRAITS, type Genome, type Link } from "./genome.ts";

/** One box of a grown body. */
export interface Limb {
  readonly gene: Gene;
  readonly centre: Vec3;
  /** Full extents along the world's axes. */
  readonly size: Vec3;
  /** Its own x, y and z. They are left-handed on the mirrored side. */
  readonly axes: readonly Vec3[];
  /** 1, or −1 on the mirrored side. */
  readonly side: number;
  readonly scale: number;
  /** How far its rhythm is behind the trunk's. */
  readonly lag: number;
  /** How it hangs from an earlier limb. The trunk has none. */
  readonly joint?: { readonly parent: number; readonly position: Vec3; readonly axis: Vec3 };
}

const MAX_LIMBS = 10;
/** The room that a limb needs from all but its parent. */
const CLEARANCE = 0.02;

const vector = (at: (axis: number) => number): Vec3 => [at(0), at(1), at(2)];
const times = (v: Vec3, factor: number): Vec3 => vector((i) => v[i] * factor);

function sizeOf({ length, height, width }: Gene, axes: readonly Vec3[], scale: number): Vec3 {
  const [x, y, z] = axes;
  const [least, most] = GENE_TRAITS.length;
  return vector((i) => {
    const side = scale * Math.abs(x[i] * length + y[i] * height + z[i] * width);
    return Math.max(least, Math.min(most, side));
  });
}

function childLimb(limbs: Limb[], index: number, link: Link, gene: Gene, isTwin: boolean): Limb {
  const parent = limbs[index];
  const own = isTwin ? parent.axes.with(2, times(parent.axes[2], -1)) : parent.axes;
  const sign = link.face < 3 ? 1 : -1;
  // Turning the axes round in a cycle, and reversing two of them, keeps their handedness.
  const axes = [sign, sign, 1].map((factor, i) => times(own[(link.face + i) % 3], factor));
  const [out, u, v] = axes;
  const position = vector((i) =>
    parent.centre[i] + (out[i] + link.u * u[i] + link.v * v[i]) * parent.size[i] / 2
  );
  const scale = parent.scale * link.scale;
  const size = sizeOf(gene, axes, scale);
  const side = isTwin ? -parent.side : parent.side;
  return {
    gene,
    centre: vector((i) => position[i] + out[i] * size[i] / 2),
    size,
    axes,
    side,
    scale,
    lag: parent.lag + link.lag + (isTwin ? link.twinLag : 0),
    // A mirror reverses the sense of a turn.
    joint: { parent: index, position, axis: times(axes[link.hinge], side) },
  };
}

function areClose(a: Limb, b: Limb): boolean {
  return a.size.every((side, i) =>
    Math.abs(a.centre[i] - b.centre[i]) < (side + b.size[i]) / 2 + CLEARANCE
  );
}

/** How often a gene occurs from the trunk to a limb. */
function occurrences(limbs: Limb[], { gene: own, joint }: Limb, gene: Gene): number {
  return Number(own === gene) + (joint ? occurrences(limbs, limbs[joint.parent], gene) : 0);
}

/** The limbs of a genome, the trunk first. A limb that would have no room is left out. */
export function grow({ genes }: Genome): Limb[] {
  const axes: Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
  const size = sizeOf(genes[0], axes, 1);
  const limbs: Limb[] = [
    { gene: genes[0], centre: [0, 0, 0], size, axes, side: 1, scale: 1, lag: 0 },
  ];
  for (const [index, parent] of limbs.entries()) {
    for (const link of parent.gene.links) {
      const gene = genes[link.gene];
      if (occurrences(limbs, parent, gene) >= gene.repeats) continue;
      for (const isTwin of link.twin ? [false, true] : [false]) {
        const limb = childLimb(limbs, index, link, gene, isTwin);
        const hasRoom = limbs.every((other) => other === parent || !areClose(limb, other));
        if (hasRoom && limbs.length < MAX_LIMBS) limbs.push(limb);
      }
    }
  }
  return limbs;
}
