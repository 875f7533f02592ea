// Where new genomes come from: chance, mutation and crossing.

import {
  type Gene,
  GENE_TRAITS,
  GENES,
  type Genome,
  GENOME_TRAITS,
  type Link,
  LINK_TRAITS,
  MAX_LINKS,
  type Range,
  type Traits,
} from "./genome.ts";
import { grow } from "./grow.ts";

type Random = () => number;

/** The chance that one trait drifts or jumps, and that one gene gains or loses a link. */
const CHANCE = { drift: 0.15, jump: 0.03, relink: 0.05 };
/** The most that a trait drifts, as a share of its range. */
const DRIFT = 0.3;
const CROSSING = 0.3;

function draw([low, high, kind]: Range, random: Random): number {
  return low + (kind ? Math.floor(random() * (high - low + 1)) : random() * (high - low));
}

function vary(range: Range, value: number, random: Random): number {
  const [low, high, kind] = range;
  if (kind) return random() < CHANCE.jump ? draw(range, random) : value;
  if (random() >= CHANCE.drift) return value;
  return Math.max(low, Math.min(high, value + DRIFT * (high - low) * (random() - random())));
}

/** Traits that vary a little from a parent's or, without one, are drawn anew. */
function traits<Table extends Record<string, Range>>(
  table: Table,
  random: Random,
  parent?: Traits<Table>,
): Traits<Table> {
  const entries = Object.entries(table).map((
    [name, range],
  ) => [name, parent ? vary(range, parent[name], random) : draw(range, random)]);
  return Object.fromEntries(entries);
}

function mutateGene(gene: Gene, random: Random): Gene {
  const links: Link[] = gene.links
    .filter(() => random() >= CHANCE.relink / gene.links.length)
    .map((link) => traits(LINK_TRAITS, random, link));
  const isGaining = links.length < MAX_LINKS && random() < CHANCE.relink;
  if (isGaining) links.push(traits(LINK_TRAITS, random));
  return { ...traits(GENE_TRAITS, random, gene), links };
}

/** The first genome from `make` that grows a joint, without which nothing can move. */
function jointed(make: () => Genome): Genome {
  for (;;) {
    const genome = make();
    if (grow(genome).length > 1) return genome;
  }
}

/** A genome with no ancestors. */
export function randomGenome(random: Random): Genome {
  const gene = (): Gene => ({
    ...traits(GENE_TRAITS, random),
    links: Array.from({ length: draw([0, 2, "whole"], random) }, () => traits(LINK_TRAITS, random)),
  });
  return jointed(() => ({
    ...traits(GENOME_TRAITS, random),
    genes: Array.from({ length: GENES }, gene),
  }));
}

/** A mutated copy of `mother`, now and then with some of `father`'s genes. */
export function offspring(mother: Genome, father: Genome, random: Random): Genome {
  return jointed(() => {
    const isCrossed = random() < CROSSING;
    const genes = mother.genes.map((gene, i) =>
      mutateGene(isCrossed && random() < 0.5 ? father.genes[i] : gene, random)
    );
    return { ...traits(GENOME_TRAITS, random, mother), genes };
  });
}
