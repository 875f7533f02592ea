// An evolution on disk, as JSON. Numbers survive that bit for bit.

import { loadText, saveFile } from "../../mod.ts";
import type { Evolution } from "./generation.ts";
import { isGenome } from "./genome.ts";

const FORMAT = "cortex-evolution";
const VERSION = 1;

function isEvolution({ seed, population, history, runners }: Evolution): boolean {
  return Number.isInteger(seed) && Number.isInteger(population) && population >= 2 &&
    Array.isArray(history) && Array.isArray(runners) &&
    runners.length === (history.length > 0 ? population : 0) &&
    history.every((each) => [each?.best, each?.mean, each?.failed].every(Number.isFinite)) &&
    runners.every((each) => Number.isFinite(each?.distance) && isGenome(each.genome));
}

function parse(text: string): Evolution {
  const { format, version, ...evolution } = JSON.parse(text) ?? {};
  if (format !== FORMAT) throw new Error("It is some other kind of file");
  if (version > VERSION) {
    throw new Error(`It has version ${version}, which needs a newer release of Cortex`);
  }
  if (version !== VERSION || !isEvolution(evolution)) throw new Error("It is damaged");
  return evolution;
}

/** The evolution in a checkpoint, or nothing if there is no such file yet. */
export async function loadCheckpoint(path: string): Promise<Evolution | undefined> {
  try {
    return parse(await loadText(path));
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw new Error(
      `Cannot resume from "${path}". ${(error as Error).message}. ` +
        "The file is untouched; name another --checkpoint to start afresh.",
    );
  }
}

/** Replaces a checkpoint in one step, so that a crash leaves either the old one or the new. */
export function saveCheckpoint(path: string, evolution: Evolution): Promise<void> {
  return saveFile(path, `${JSON.stringify({ format: FORMAT, version: VERSION, ...evolution })}\n`);
}
