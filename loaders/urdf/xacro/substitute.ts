// Xacro's `${expression}` and `$(command)` inside text.

import { dirname, resolve } from "node:path";
import { LimitError } from "../../../model/limits.ts";
import { located } from "../../errors.ts";
import type { Context } from "./context.ts";
import { evaluate } from "./python.ts";
import { joined, type Namespace, str, type Value } from "./python_values.ts";

/** It matches what is left open too, so that no text is searched twice. */
const SUBSTITUTION = /(\$\$+[{(]?|\$\{[^}]*\}?|\$\([^)]*\)?)/;

/** The value of an argument. */
export function argument(name: string, { args }: Context): string {
  if (args.has(name)) return args.get(name)!;
  throw new Error(`The argument "${name}" has no value. Give it one in the option "args".`);
}

async function command(text: string, names: Namespace, context: Context): Promise<Value> {
  const [verb, name, ...rest] = text.trim().split(/\s+/);
  switch (verb) {
    case "find":
    case "find-pkg-share":
      // The package is sought once it is known which of its files is wanted.
      return `package://${name}`;
    case "arg":
      return argument(name, context);
    case "optenv":
      return context.environment(name) ?? rest.join(" ");
    case "env": {
      const value = context.environment(name);
      if (value !== undefined) return value;
      throw new Error(`The variable ${name} is not set, or needs Deno's flag --allow-env=${name}.`);
    }
    case "dirname":
    case "cwd":
      return typeof context.location === "string"
        ? resolve(dirname(context.location))
        : new URL(".", context.location).href.slice(0, -1);
    case "eval":
      return str(await evaluate(text.trim().slice(verb.length), names, context.spend));
    default:
      throw new Error(`The command $(${verb}) is unknown. Use find, arg, env, optenv or eval.`);
  }
}

/** `text` with its substitutions made. Text that is one expression gives that one's value. */
export async function substitute(
  text: string,
  names: Namespace,
  context: Context,
): Promise<Value> {
  context.spend(text.length >> 4);
  if (!text.includes("$")) return text;
  const values: Value[] = [];
  for (const [i, piece] of text.split(SUBSTITUTION).entries()) {
    if (i % 2 === 0 || piece.startsWith("$$")) {
      // "$${" stands for "${".
      if (piece) values.push(i % 2 && !piece.endsWith("$") ? piece.slice(1) : piece);
      continue;
    }
    try {
      const isExpression = piece.startsWith("${");
      if (!piece.endsWith(isExpression ? "}" : ")")) throw new Error("It is never closed.");
      const inner = str(await substitute(piece.slice(2, -1), names, context));
      values.push(
        await (isExpression
          ? evaluate(inner, names, context.spend)
          : command(inner, names, context)),
      );
    } catch (error) {
      throw error instanceof LimitError ? error : located(piece.slice(0, 100), error);
    }
  }
  const result = values.length === 1 ? values[0] : joined(values, "");
  if (typeof result === "string") context.spend(result.length >> 4);
  return result;
}
