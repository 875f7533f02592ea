// Has an installed Blender work out a scene that needs it.

import { Buffer } from "node:buffer";
import { resolve } from "node:path";
import { checkLimit, LIMITS } from "../../model/limits.ts";
import { messageOf } from "../errors.ts";
import type { Location } from "../source.ts";
import SCRIPT from "./evaluate.py" with { type: "text" };

/** The scene as a .blend of plain meshes, or a clause that says why Blender gave none. */
export type Evaluation = { readonly bytes: Uint8Array } | { readonly obstacle: string };

async function outputOf(
  path: string,
  isRig: boolean,
): Promise<{ output: Buffer; isLate: boolean }> {
  const signal = AbortSignal.timeout(1000 * LIMITS.blenderSeconds);
  const safely = ["--background", "--factory-startup", "--disable-autoexec", "-noaudio"];
  await using blender = new Deno.Command("blender", {
    args: [...safely, path, "--python-expr", SCRIPT, "--", ...isRig ? ["--rest"] : []],
    stdin: "null",
    stdout: "piped",
    stderr: "null",
    signal,
  }).spawn();
  const chunks = [];
  let size = 0;
  for await (const chunk of blender.stdout) {
    const what = "The size in bytes with modifiers applied";
    checkLimit(what, size += chunk.length, LIMITS.unpackedBytes, "Lower their levels.");
    chunks.push(chunk);
  }
  await blender.status;
  return { output: Buffer.concat(chunks), isLate: signal.aborted };
}

/** Runs `blender` on a file, with the file's own scripts disabled. A rig is put at rest. */
export async function evaluate(location: Location, isRig: boolean): Promise<Evaluation> {
  // Blender would follow the file's links to libraries on this machine.
  if (typeof location !== "string") return { obstacle: "it is never run on a model from a URL" };
  if (Deno.permissions.querySync({ name: "run", command: "blender" }).state !== "granted") {
    return {
      obstacle: "running it needs `blender` on the PATH and Deno's flag --allow-run=blender",
    };
  }
  try {
    const { output, isLate } = await outputOf(resolve(location), isRig);
    const at = output.indexOf("\nCORTEX ");
    const head = /^\nCORTEX (FILE|FAULT) (\d+)\n/.exec(output.toString("latin1", at, at + 40));
    if (isLate) return { obstacle: `it took more than ${LIMITS.blenderSeconds} seconds` };
    if (!head) return { obstacle: "the installed one could not open the file (is it older?)" };
    // Before 3.6 a script cannot ask whether a library still holds what was linked from it.
    const lost = /LIB: (?:Object|Mesh|Collection): '(.*)' missing from/.exec(
      output.toString("utf8", 0, at),
    );
    const bytes = output.subarray(at + head[0].length).subarray(0, Number(head[2]));
    if (head[1] === "FAULT") return { obstacle: `the installed one cannot: ${bytes}` };
    return lost ? { obstacle: `"${lost[1]}" is no longer in its linked library` } : { bytes };
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) {
      return { obstacle: "there is no `blender` on the PATH" };
    }
    return { obstacle: `running it failed: ${messageOf(error).replace(/\.$/, "")}` };
  }
}
