// What is inherited. As in Karl Sims's "Evolving Virtual Creatures" (1994) it is a small directed
// graph: a gene describes a part and its reflexes, and its links say what grows from that part.

/** The values that a trait may take. A `"whole"` one jumps when it mutates; the others drift. */
export type Range = readonly [low: number, high: number, kind?: "whole"];

/** A value for each trait of a table. */
export type Traits<Table> = { readonly [Name in keyof Table]: number };

/** Genes that no link reaches lie dormant. The first is the trunk's. */
export const GENES = 4;
export const MAX_LINKS = 3;

const SIDE: Range = [0.15, 0.6];
const WEIGHT: Range = [-2, 2];
const TURN: Range = [0, 2 * Math.PI];

/** The traits of a whole creature. */
export const GENOME_TRAITS = { hertz: [0.4, 2] } as const satisfies Record<string, Range>;

/** The traits of a part: its shape, and how much each signal drives the joint that it hangs by. */
export const GENE_TRAITS = {
  /** Away from its parent. */
  length: SIDE,
  height: SIDE,
  width: SIDE,
  /** How often the gene may occur on the way from the trunk to a tip. */
  repeats: [1, 4, "whole"],
  bias: [-0.5, 0.5],
  rhythm: [0, 3],
  angle: WEIGHT,
  parentAngle: WEIGHT,
  touch: WEIGHT,
  parentTouch: WEIGHT,
  /** The pull that the trunk's inner ear feels forwards, and sideways. */
  pitch: [-1, 1],
  lean: [-1, 1],
} as const satisfies Record<string, Range>;

/** The traits of a link. */
export const LINK_TRAITS = {
  /** The gene of the child. */
  gene: [0, GENES - 1, "whole"],
  /** +x, +y, +z, −x, −y or −z of the parent, and the place on that face. */
  face: [0, 5, "whole"],
  u: [-1, 1],
  v: [-1, 1],
  /** Of the child and all that grows from it. */
  scale: [0.7, 1.1],
  /** The child's own axis about which it turns. */
  hinge: [0, 2, "whole"],
  /** How far the child's rhythm is behind its parent's. */
  lag: TURN,
  /** 1 grows a mirror image on the other side, whose rhythm is a further `twinLag` behind. */
  twin: [0, 1, "whole"],
  twinLag: TURN,
} as const satisfies Record<string, Range>;

export type Link = Traits<typeof LINK_TRAITS>;
export type Gene = Traits<typeof GENE_TRAITS> & { readonly links: readonly Link[] };
export type Genome = Traits<typeof GENOME_TRAITS> & { readonly genes: readonly Gene[] };

function hasTraits(table: Record<string, Range>, value: object): boolean {
  return Object.entries(table).every(([name, [low, high, kind]]) => {
    const trait = (value as Record<string, number>)?.[name];
    return (kind ? Number.isInteger : Number.isFinite)(trait) && trait >= low && trait <= high;
  });
}

/** Whether something read from a file is a genome. */
export function isGenome(value: Genome): boolean {
  const isGene = (gene: Gene): boolean =>
    hasTraits(GENE_TRAITS, gene) && Array.isArray(gene.links) &&
    gene.links.every((link) => hasTraits(LINK_TRAITS, link));
  return hasTraits(GENOME_TRAITS, value) && Array.isArray(value.genes) &&
    value.genes.length === GENES && value.genes.every(isGene);
}
