// Parses the Python expressions that Xacro allows inside `${}`.

import { checkLimit } from "../../../model/limits.ts";
import type { Value } from "./python_values.ts";

/** A node of an expression. Operators, indexing and the like are all an `operation`. */
export type Term =
  | { readonly type: "constant"; readonly value: Value }
  | { readonly type: "name"; readonly name: string }
  | { readonly type: "operation"; readonly operator: string; readonly terms: readonly Term[] }
  | { readonly type: "compare"; readonly operators: string[]; readonly terms: readonly Term[] }
  | { readonly type: "call"; readonly callee: Term; readonly list: Term; readonly named: Term }
  | {
    readonly type: "comprehension";
    readonly item: Term;
    readonly name: string;
    readonly source: Term;
    readonly condition: Term;
  };

const TOKEN = new RegExp(
  [
    /(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?/,
    /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/,
    /not\s+in\b|is\s+not\b/,
    /[\p{L}_][\p{L}\d_]*/u,
    /\*\*|\/\/|[=!<>]=|\S/,
  ].map(({ source }) => source).join("|"),
  "gu",
);
const COMPARISONS = ["==", "!=", "<", "<=", ">", ">=", "in", "not in", "is", "is not"];
const MAX_TOKENS = 1_000;

const constant = (value: Value): Term => ({ type: "constant", value });
const operation = (operator: string, ...terms: Term[]): Term => ({
  type: "operation",
  operator,
  terms,
});
const isName = (token = ""): boolean => /^[\p{L}_]/u.test(token);

/** Recursive descent, with a method for each level of Python's precedence, loosest first. */
class Parser {
  private at = 0;
  constructor(private readonly tokens: readonly string[]) {}

  whole(): Term {
    const term = this.expression();
    if (this.at < this.tokens.length) throw this.unexpected();
    return term;
  }

  private unexpected(): Error {
    const token = this.tokens[this.at];
    return new Error(token ? `"${token}" is not understood there.` : "It ends too soon.");
  }

  private take(...wanted: string[]): string | undefined {
    const token = this.tokens[this.at]?.replace(/\s+/, " ");
    if (!wanted.includes(token)) return undefined;
    this.at++;
    return token;
  }

  private expect(wanted: string): void {
    if (!this.take(wanted)) throw this.unexpected();
  }

  private name(): string {
    if (!isName(this.tokens[this.at])) throw this.unexpected();
    return this.tokens[this.at++];
  }

  private expression(): Term {
    const value = this.or();
    if (!this.take("if")) return value;
    const condition = this.or();
    this.expect("else");
    return operation("if", condition, value, this.expression());
  }

  private chain(operators: string[], next: () => Term): Term {
    let left = next();
    for (let operator; (operator = this.take(...operators));) {
      left = operation(operator, left, next());
    }
    return left;
  }

  private or(): Term {
    return this.chain(["or"], () => this.chain(["and"], () => this.not()));
  }

  private not(): Term {
    if (this.take("not")) return operation("not", this.not());
    const [terms, operators] = [[this.sum()], [] as string[]];
    for (let operator; (operator = this.take(...COMPARISONS));) {
      operators.push(operator);
      terms.push(this.sum());
    }
    return operators.length > 0 ? { type: "compare", operators, terms } : terms[0];
  }

  private sum(): Term {
    return this.chain(["+", "-"], () => this.chain(["*", "/", "//", "%"], () => this.signed()));
  }

  private signed(): Term {
    const sign = this.take("+", "-");
    if (sign) return operation("*", constant(sign === "-" ? -1n : 1n), this.signed());
    const base = this.postfix();
    return this.take("**") ? operation("**", base, this.signed()) : base;
  }

  private postfix(): Term {
    let term = this.atom();
    for (let token; (token = this.take(".", "[", "("));) {
      if (token === ".") term = operation("attribute", term, constant(this.name()));
      else term = token === "[" ? this.subscript(term) : this.call(term);
    }
    return term;
  }

  private subscript(target: Term): Term {
    const bound = (): Term =>
      [":", "]"].includes(this.tokens[this.at]) ? constant(null) : this.expression();
    const from = bound();
    const term = this.take(":")
      ? operation("slice", target, from, bound())
      : operation("index", target, from);
    this.expect("]");
    return term;
  }

  /** Reads items with commas between them, up to `close`. */
  private items(close: string, read: () => void): void {
    while (!this.take(close)) {
      read();
      if (this.tokens[this.at] !== close) this.expect(",");
    }
  }

  private call(callee: Term): Term {
    const [list, named]: Term[][] = [[], []];
    this.items(")", () => {
      if (this.tokens[this.at + 1] !== "=") return void list.push(this.item());
      named.push(constant(this.name()));
      this.expect("=");
      named.push(this.expression());
    });
    return {
      type: "call",
      callee,
      list: operation("list", ...list),
      named: operation("dict", ...named),
    };
  }

  private item(): Term {
    const item = this.expression();
    if (!this.take("for")) return item;
    const name = this.name();
    this.expect("in");
    const source = this.or();
    const condition = this.take("if") ? this.or() : constant(true);
    return { type: "comprehension", item, name, source, condition };
  }

  private bracketed(open: string): Term {
    const terms: Term[] = [];
    this.items({ "(": ")", "[": "]" }[open] ?? "}", () => {
      terms.push(this.item());
      if (open !== "{") return;
      this.expect(":");
      terms.push(this.expression());
    });
    const isGroup = open === "(" && terms.length === 1 && this.tokens[this.at - 2] !== ",";
    if (isGroup || terms[0]?.type === "comprehension") return terms[0];
    return operation(open === "{" ? "dict" : "list", ...terms);
  }

  private atom(): Term {
    const open = this.take("(", "[", "{");
    if (open) return this.bracketed(open);
    const token = this.tokens[this.at] ?? "";
    if (!/^(\.?\d|["'].)/s.test(token)) return { type: "name", name: this.name() };
    this.at++;
    if (/^\d+$/.test(token)) return constant(BigInt(token));
    if (!/^["']/.test(token)) return constant(Number(token));
    return constant(token.slice(1, -1).replace(/\\(["'\\])/g, "$1"));
  }
}

/** The tree of one expression. */
export function parseExpression(text: string): Term {
  const tokens = text.match(TOKEN) ?? [];
  checkLimit("The number of an expression's terms", tokens.length, MAX_TOKENS, "Split it.");
  return new Parser(tokens).whole();
}
