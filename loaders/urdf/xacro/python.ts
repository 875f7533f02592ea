// Evaluates Python expressions by walking their trees. Nothing of a file is ever run as code.

import { attribute, GLOBALS } from "./python_library.ts";
import { parseExpression, type Term } from "./python_parser.ts";
import {
  arithmetic,
  compare,
  index,
  isTrue,
  itemsOf,
  type Namespace,
  real,
  repr,
  type Value,
} from "./python_values.ts";

/** Counts the work done, and refuses too much. */
export type Spend = (steps: number) => void;

/** About how many steps it is worth to have made, or to go through, a value. */
function weight(value: Value): number {
  if (typeof value === "string") return value.length >> 6;
  return Array.isArray(value) ? value.length >> 3 : value instanceof Map ? value.size >> 3 : 0;
}

async function operate(operator: string, values: Value[]): Promise<Value> {
  const [a, b, c] = values;
  switch (operator) {
    case "not":
      return !isTrue(a);
    case "list":
      return values;
    case "dict":
      return new Map(values.flatMap((key, i) => i % 2 ? [] : [[key, values[i + 1]]]));
    case "index":
      return index(a, b);
    case "slice":
      return (typeof a === "string" ? a : itemsOf(a)).slice(real(b ?? 0), real(c ?? Infinity));
    case "attribute": {
      const found = await attribute(a, b as string);
      if (found === undefined) throw new Error(`There is no attribute ${repr(b)}.`);
      return found;
    }
    default:
      return arithmetic(operator, a, b);
  }
}

async function evaluateTerm(term: Term, names: Namespace, spend: Spend): Promise<Value> {
  const of = async (below: Term, scope = names): Promise<Value> => {
    const value = await evaluateTerm(below, scope, spend);
    spend(1 + weight(value));
    return value;
  };
  switch (term.type) {
    case "constant":
      return term.value;
    case "name": {
      const own = await names.lookUp(term.name);
      const value = own === undefined ? GLOBALS.get(term.name) : own;
      if (value === undefined) throw new Error(`There is no property "${term.name}".`);
      return value;
    }
    case "compare": {
      let left = await of(term.terms[0]);
      for (const [i, operator] of term.operators.entries()) {
        if (!compare(operator, left, left = await of(term.terms[i + 1]))) return false;
      }
      return true;
    }
    case "call": {
      const callee = await of(term.callee);
      if (typeof callee !== "function") throw new Error(`${repr(callee)} is not a function.`);
      const result = callee(
        await of(term.list) as Value[],
        await of(term.named) as Map<Value, Value>,
      );
      return await result ?? null;
    }
    case "comprehension": {
      const results = [];
      for (const item of itemsOf(await of(term.source))) {
        const lookUp: Namespace["lookUp"] = (name) =>
          name === term.name ? Promise.resolve(item) : names.lookUp(name);
        if (isTrue(await of(term.condition, { lookUp }))) {
          results.push(await of(term.item, { lookUp }));
        }
      }
      return results;
    }
    case "operation": {
      const { operator, terms } = term;
      if (operator === "if") return of(terms[isTrue(await of(terms[0])) ? 1 : 2]);
      if (operator !== "and" && operator !== "or") {
        return operate(operator, await Array.fromAsync(terms, (each) => of(each)));
      }
      const first = await of(terms[0]);
      return isTrue(first) === (operator === "or") ? first : of(terms[1]);
    }
  }
}

/** The value of a Python expression. */
export function evaluate(text: string, names: Namespace, spend: Spend): Promise<Value> {
  spend(1 + weight(text));
  return evaluateTerm(parseExpression(text), names, spend);
}
