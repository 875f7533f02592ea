// The worlds of one process, and their latest results as one block of bytes.

import type { Environment, Result } from "./environment.ts";

/** Which worlds to reset, each with its seed or `null`, and the options for all of them. */
export interface Resets {
  readonly resets: Readonly<Record<number, number | null>>;
  readonly options: Record<string, unknown>;
}

/** Copies of one environment. */
export class Worlds {
  readonly environments: readonly Environment[];
  /** The rewards as 64-bit floats, each observation's rows, then terminated and truncated. */
  readonly results: Uint8Array;
  /** Where each observation's rows start in `results`. */
  readonly offsets: Record<string, number> = {};
  readonly #rewards: Float64Array;
  readonly #flags: Uint8Array;

  constructor(original: Environment, count: number) {
    this.environments = Array.from({ length: count }, () => original.clone());
    let end = 8 * count;
    for (const [key, { shape, dtype }] of Object.entries(original.observationSpace)) {
      this.offsets[key] = end;
      const bytes = shape.reduce((a, b) => a * b, dtype === "uint8" ? count : 4 * count);
      end += 4 * Math.ceil(bytes / 4);
    }
    this.results = new Uint8Array(end + 2 * count);
    this.#rewards = new Float64Array(this.results.buffer, 0, count);
    this.#flags = this.results.subarray(end);
  }

  /** Resets some worlds and, if there are actions, steps the rest. Returns their infos by index. */
  advance({ resets, options }: Resets, actions: Float64Array): Record<number, object> {
    const infos: Record<number, object> = {}, size = actions.length / this.environments.length;
    this.environments.forEach((environment, i) => {
      if (!(i in resets) && size === 0) return;
      const result = i in resets
        ? environment.reset(resets[i] ?? undefined, options)
        : environment.step(actions.subarray(i * size, (i + 1) * size));
      this.#store(i, result);
      if (Object.keys(result.info).length > 0) infos[i] = result.info;
    });
    return infos;
  }

  #store(i: number, { observation, reward = 0, terminated, truncated }: Result): void {
    for (const key in observation) {
      const { buffer, byteOffset, byteLength } = observation[key];
      const row = new Uint8Array(buffer, byteOffset, byteLength);
      this.results.set(row, this.offsets[key] + i * byteLength);
    }
    this.#rewards[i] = reward;
    this.#flags[i] = terminated ? 1 : 0;
    this.#flags[this.environments.length + i] = truncated ? 1 : 0;
  }
}
