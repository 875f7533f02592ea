import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import * as check from "../model/check.ts";
import type { Frame } from "../model/scene/readings.ts";
import { fromColumns } from "./from_columns.ts";
import { elementCount, indexArray, type NdArray, scalarsOf, textArray } from "./npy.ts";
import { encodeNpz, openNpz } from "./npz.ts";
import { checkPlain } from "./plain.ts";
import { toColumns } from "./to_columns.ts";

const VERSION = 1;

/**
 * Writes a run's frames as a NumPy `.npz` file: one array a signal, frames first. Any sense that
 * gives plain data can be recorded. An earlier file stays as it is until the new one is complete.
 *
 * @example
 * ```ts
 * import { pose, run, saveRecording, sphere, world } from "@cortex/cortex";
 *
 * const ball = sphere(0.1, { name: "ball" });
 * const frames = run(world([ball]), { frames: 60, senses: { ball: pose(ball) } });
 * const folder = await Deno.makeTempDir();
 * await saveRecording(`${folder}/fall.npz`, frames);
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export async function saveRecording(
  path: string | URL,
  frames: Iterable<Frame<unknown>> | AsyncIterable<Frame<unknown>>,
): Promise<void> {
  const target = filePath(path);
  if (!(Symbol.iterator in Object(frames) || Symbol.asyncIterator in Object(frames))) {
    throw check.invalid("The frames of a recording", "a run or a list of frames", frames);
  }
  const draft = `${target}.${crypto.randomUUID().slice(0, 8)}.tmp`;
  const explain = (cause: Error): never => {
    throw fileError("write", target, cause);
  };
  // A path that cannot be written should fail now, not after an hour's run.
  await Deno.mkdir(dirname(target), { recursive: true }).catch(explain);
  await Deno.writeFile(draft, new Uint8Array()).then(() => Deno.remove(draft)).catch(explain);

  const { layout, arrays } = toColumns(await collect(frames));
  const bytes = await encodeNpz(
    new Map([
      ["version", indexArray([VERSION], [])],
      ["layout", textArray([JSON.stringify(layout)], [])],
      ...arrays,
    ]),
  );
  await replace(target, draft, bytes).catch(explain);
}

/**
 * Reads the frames that `saveRecording` wrote. `Readings` is the type of their `senses`.
 *
 * @example
 * ```ts
 * import { loadRecording, type ProprioceptionEntry } from "@cortex/cortex";
 *
 * type Readings = { joints: ProprioceptionEntry[] };
 * const frames = await loadRecording<Readings>("fixtures/recordings/version_1.npz");
 * console.log(frames.map(({ senses }) => senses.joints[0].roll));
 * ```
 */
export async function loadRecording<Readings = Record<string, unknown>>(
  path: string | URL,
): Promise<Frame<Readings>[]> {
  const source = filePath(path);
  const file = await Deno.readFile(source).catch((cause) => {
    throw fileError("read", source, cause);
  });
  const damaged = (cause: Error): never => {
    const problem = `${source} is truncated, damaged or not a recording (${cause.message})`;
    throw new Error(`${problem}. Copy or record it again.`, { cause });
  };
  const arrays = await openNpz(file).catch(damaged);
  const read = (name: string): Promise<NdArray> =>
    arrays.get(name)?.() ?? Promise.reject(new Error(`it has no array "${name}"`));
  const [version] = await read("version").then(scalarsOf).catch(damaged);
  if (typeof version === "number" && version > VERSION) {
    throw new Error(
      `${source} is a recording of version ${version}, but this Cortex reads up to ` +
        `version ${VERSION}. Use a newer Cortex.`,
    );
  }
  const decode = async () => {
    if (version !== VERSION) throw new Error(`its version is ${check.show(version)}`);
    const layout = JSON.parse(String(scalarsOf(await read("layout"))[0]));
    if (layout.is === "constant") return [];
    return await fromColumns(layout, elementCount((await read("index")).shape), read);
  };
  return await decode().catch(damaged) as Frame<Readings>[];
}

async function collect(
  frames: Iterable<Frame<unknown>> | AsyncIterable<Frame<unknown>>,
): Promise<Frame<unknown>[]> {
  const collected: Frame<unknown>[] = [];
  for await (const frame of frames) {
    const { index, time, senses } = frame ?? {};
    if (typeof index !== "number" || typeof time !== "number") {
      throw check.invalid("Each frame of a recording", "{ index, time, senses }", frame);
    }
    checkPlain(senses, [`frame ${index}'s senses`]);
    collected.push({ index, time, senses });
  }
  return collected;
}

/** Puts `bytes` at `target` in one step, by way of a file beside it. */
async function replace(target: string, draft: string, bytes: Uint8Array): Promise<void> {
  try {
    await Deno.writeFile(draft, bytes);
    {
      using file = await Deno.open(draft, { write: true });
      await file.sync();
    }
    await Deno.rename(draft, target);
  } catch (error) {
    await Deno.remove(draft).catch(() => {});
    throw error;
  }
}

function filePath(path: string | URL): string {
  if (path instanceof URL && path.protocol === "file:") return fileURLToPath(path);
  if (typeof path === "string" && path !== "") return path;
  throw check.invalid("The path of a recording", "a path or a file: URL", path);
}

function fileError(verb: "read" | "write", path: string, cause: Error): Error {
  const folder = dirname(path);
  // Renaming a file needs both permissions.
  const flags = `--allow-read=${folder}${verb === "write" ? ` --allow-write=${folder}` : ""}`;
  const reason = cause instanceof Deno.errors.NotCapable ? `Run with ${flags}.` : cause.message;
  return new Error(`Cannot ${verb} the recording ${path}. ${reason}`, { cause });
}
