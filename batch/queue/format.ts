// What a batch stores in Redis: the names of its queue and jobs, and what a job holds.

import { createHash } from "node:crypto";
import * as check from "../../model/check.ts";
import { cannotLoad } from "../experiment.ts";
import { devalue } from "./deps.ts";

/** Every key in Redis starts with this and a colon. */
export const PREFIX = "cortex";

const VERSION = 1;

/** A job's input or reply, as stored. */
export interface Payload {
  readonly version: number;
  /** In devalue's notation, which keeps what JSON loses: NaN, −0, typed arrays and more. */
  readonly data: string;
}

/** Plain data, ready to store. */
export function wrap(value: unknown): Payload {
  // Cloning first gives the value the form that it has after a trip to a Web Worker.
  return { version: VERSION, data: devalue.stringify(structuredClone(value)) };
}

/** The data in a payload. It is parsed, never evaluated. */
export function unwrap(payload: Payload): unknown {
  if (payload?.version > VERSION) {
    throw new Error(
      `A job in Redis has format version ${payload.version}, but this Cortex reads version ` +
        `${VERSION}. Use the same release of Cortex on every machine.`,
    );
  }
  try {
    if (payload.version !== VERSION) throw check.invalid("Its version", "1", payload.version);
    return devalue.parse(payload.data);
  } catch (cause) {
    throw new Error(`A job in Redis is damaged, or is not Cortex's: ${check.show(payload)}`, {
      cause,
    });
  }
}

function digest(texts: readonly string[]): string {
  const hash = createHash("sha256");
  for (const text of texts) hash.update(text).update("\n");
  return hash.digest("hex");
}

/**
 * The id of each input's job. The same inputs get the same ids, and BullMQ ignores a job whose id
 * it has: that is how a repeated call finds the work of the one before it.
 */
export function jobIds(payloads: readonly (Payload | undefined)[]): string[] {
  const batch = digest(payloads.map((payload) => payload?.data ?? "")).slice(0, 32);
  return payloads.map((_, index) => `${batch}-${index}`);
}

/**
 * The queue of an experiment. Its name holds a digest of the module's text, so that a worker with
 * another experiment, or an old copy of this one, never takes its jobs.
 */
export async function queueName(experiment: URL, queue = "batch"): Promise<string> {
  if (typeof queue !== "string" || !/^[\w.-]+$/.test(queue)) {
    throw check.invalid("queue", 'a name of letters, digits, ".", "-" and "_"', queue);
  }
  const source = await readSource(experiment).catch((error) => {
    throw cannotLoad(experiment, error.message);
  });
  return `${queue}.${digest([source.replaceAll("\r\n", "\n")]).slice(0, 12)}`;
}

async function readSource(url: URL): Promise<string> {
  if (url.protocol === "file:") return await Deno.readTextFile(url);
  const response = await fetch(url);
  const text = await response.text();
  if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
  return text;
}
