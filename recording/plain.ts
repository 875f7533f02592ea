import { invalid } from "../model/check.ts";
import { TYPED_ARRAYS } from "./npy.ts";

/** What a piece of plain data is, as one word, or `undefined` if it is not plain data. */
export function kindOf(value: unknown): string | undefined {
  if (value === null) return "null";
  if (typeof value !== "object") {
    return ["function", "symbol", "bigint"].includes(typeof value) ? undefined : typeof value;
  }
  if (Array.isArray(value)) return "list";
  if (ArrayBuffer.isView(value)) {
    const type = (value as Uint8Array)[Symbol.toStringTag];
    return type in TYPED_ARRAYS ? type : undefined;
  }
  return [Object.prototype, null].includes(Object.getPrototypeOf(value)) ? "object" : undefined;
}

/** Throws unless `value` would come back from a recording as it went in. */
export function checkPlain(value: unknown, path: string[], around: unknown[] = []): void {
  const kind = kindOf(value);
  const refuse = (required: string) =>
    invalid(`To be recorded, ${path.join(".")}`, required, value);
  if (!kind) throw refuse("numbers, text, booleans, lists, typed arrays or plain objects");
  // NumPy pads its strings with NULs, so it cannot tell a final one from padding.
  if (typeof value === "string" && value.endsWith("\0")) throw refuse("text with no final NUL");
  if (kind !== "list" && kind !== "object") return;
  if (around.includes(value)) throw refuse("data that does not contain itself");
  around.push(value);
  for (const [key, inner] of Object.entries(value as object)) {
    path.push(key);
    checkPlain(inner, path, around);
    path.pop();
  }
  around.pop();
}
