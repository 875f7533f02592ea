// The one place that names the argument parser, so that another can take its place.
import { parseArgs } from "node:util";

/**
 * One `--flag`. Without a default its value may be `undefined`; a boolean's is `false`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { type Flag, script } from "@cortex/cortex/script";
 *
 * const seed = { type: "integer", min: 0, default: 1, help: "The seed" } satisfies Flag;
 * await script({ about: "Walks.", flags: { seed } }, (flags) => assert.equal(flags.seed, 1));
 * ```
 */
export type Flag =
  & {
    readonly help: string;
    /** What stands for the value in the help, such as `"FILE"`. */
    readonly value?: string;
  }
  & (
    | { readonly type: "boolean" }
    | { readonly type: "string"; readonly default?: string; readonly choices?: readonly string[] }
    | {
      readonly type: "integer" | "number";
      readonly default?: number;
      readonly min?: number;
      readonly max?: number;
    }
  );

/**
 * Flags by name, without the dashes.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { type Flags, script } from "@cortex/cortex/script";
 *
 * const flags = { json: { type: "boolean", help: "Print JSON" } } satisfies Flags;
 * await script({ about: "Walks.", flags }, ({ json }) => assert.equal(json, false));
 * ```
 */
export type Flags = Readonly<Record<string, Flag>>;

/**
 * The type of the value that a flag gives.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { type FlagValue, script } from "@cortex/cortex/script";
 *
 * const gait = { type: "string", choices: ["walk", "trot"], default: "walk", help: "" } as const;
 * await script({ about: "Walks.", flags: { gait } }, (flags) => {
 *   const chosen: FlagValue<typeof gait> = flags.gait; // "walk" | "trot"
 *   assert.equal(chosen, "walk");
 * });
 * ```
 */
export type FlagValue<F> = F extends { type: "boolean" } ? boolean
  :
    | (F extends { choices: readonly (infer Choice)[] } ? Choice
      : F extends { type: "string" } ? string
      : number)
    | (F extends { default: unknown } ? never : undefined);

/**
 * What was typed: each flag's value, and the other arguments as `args`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { script, type Values } from "@cortex/cortex/script";
 *
 * const flags = { speed: { type: "number", default: 2, help: "In m/s" } } as const;
 * const main = (typed: Values<typeof flags>) => assert.deepEqual(typed, { speed: 2, args: [] });
 * await script({ about: "Walks.", flags }, main);
 * ```
 */
export type Values<F extends Flags> =
  & { readonly [Name in keyof F]: FlagValue<F[Name]> }
  & { readonly args: readonly string[] };

/**
 * What a script accepts.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { type Flags, script, type Usage } from "@cortex/cortex/script";
 *
 * const usage: Usage<Flags> = { about: "Weighs a creature.", args: ["[MODEL]"] };
 * await script(usage, ({ args: [model = "worm.glb"] }) => assert.equal(model, "worm.glb"));
 * ```
 */
export interface Usage<F extends Flags> {
  /** What the script does. It heads the help. */
  readonly about: string;
  /** Its other arguments: `"MODEL"` is required, `"[MODEL]"` optional, `"MODEL..."` repeats. */
  readonly args?: readonly string[];
  /** Its flags, besides `--help`. */
  readonly flags?: F;
}

/**
 * A mistake on the command line. `script` reports it with status 2 and points to `--help`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { UsageError } from "@cortex/cortex/script";
 *
 * function checkRange(low: number, high: number): void {
 *   if (low > high) throw new UsageError("--low must not exceed --high.");
 * }
 * assert.throws(() => checkRange(2, 1), UsageError);
 * ```
 */
export class UsageError extends Error {}

/** The text that `--help` prints. */
export function helpText(command: string, { about, args = [], flags }: Usage<Flags>): string {
  const rows = Object.entries(flags ?? {}).map(([name, flag]) => {
    if (flag.type === "boolean") return [`--${name}`, flag.help];
    const choices = flag.type === "string" && flag.choices ? `: ${flag.choices.join(", ")}` : "";
    const fallback = flag.default === undefined ? "" : ` (default ${flag.default})`;
    const value = flag.value ?? (flag.type === "string" ? "TEXT" : "N");
    return [`--${name} ${value}`, flag.help.replace(/\.$/, "") + choices + fallback];
  });
  rows.push(["--help", "Show this help"]);
  const width = Math.max(...rows.map(([left]) => left.length));
  const table = rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`);
  return [about, "", ["Usage:", command, ...args, "[flags]"].join(" "), "", ...table].join("\n");
}

function valueOf(name: string, flag: Flag, typed: string | true | undefined): unknown {
  const refuse = (required: string): never => {
    const found = typed === true ? "has no value" : `is ${JSON.stringify(typed)}`;
    throw new UsageError(`--${name} must be ${required}, but ${found}.`);
  };
  if (flag.type === "boolean") return typeof typed === "string" ? refuse("alone") : !!typed;
  if (typed === undefined) return flag.default;
  const text = typed === true || typed.startsWith("--") ? "" : typed;
  if (flag.type === "string") {
    if (!flag.choices) return text || refuse(`followed by ${flag.value ?? "some text"}`);
    return flag.choices.includes(text) ? text : refuse(`one of ${flag.choices.join(", ")}`);
  }
  const { min = -Infinity, max = Infinity } = flag;
  const number = text.trim() === "" ? NaN : Number(text);
  const isRightKind = flag.type === "integer" ? Number.isSafeInteger : Number.isFinite;
  if (isRightKind(number) && number >= min && number <= max) return number;
  const bounds = [min > -Infinity && `at least ${min}`, max < Infinity && `at most ${max}`];
  const kind = flag.type === "integer" ? "a whole number" : "a number";
  return refuse([kind, ...bounds].filter(Boolean).join(", "));
}

/** The checked values of a command line, or `"help"` if it asks for that. */
export function parseFlags<const F extends Flags>(
  { args = [], flags = {} as F }: Usage<F>,
  commandLine: readonly string[],
): Values<F> | "help" {
  const options = Object.fromEntries(
    Object.entries(flags).map(([name, { type }]) =>
      [name, { type: type === "boolean" ? "boolean" : "string" }] as const
    ),
  );
  // Not strict: that would refuse negative numbers, and in words that do not fit our scripts.
  const { values, positionals } = parseArgs({ args: [...commandLine], options, strict: false });
  if (values.help || values.h) return "help";
  const unknown = Object.keys(values).find((name) => !Object.hasOwn(flags, name));
  if (unknown) {
    const valid = [...Object.keys(flags), "help"].map((name) => `--${name}`).join(", ");
    throw new UsageError(`There is no flag --${unknown}. Choose from ${valid}.`);
  }
  const checked = Object.entries(flags).map(([name, flag]) => [
    name,
    valueOf(name, flag, values[name] as string | true | undefined),
  ]);
  const missing = args.filter((name) => !name.startsWith("["))[positionals.length];
  if (missing) throw new UsageError(`${missing} is missing.`);
  if (positionals.length > args.length && !args.at(-1)?.includes("...")) {
    throw new UsageError(`Did not expect ${JSON.stringify(positionals[args.length])}.`);
  }
  return { ...Object.fromEntries(checked), args: positionals };
}
