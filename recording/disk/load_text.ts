/** The encoding that the first two bytes show: a byte-order mark, or half of an ASCII character. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xfe && second === 0xff || first === 0 && second > 0) return "utf-16be";
  if (first === 0xff && second === 0xfe || first > 0 && second === 0) return "utf-16le";
  return "utf-8";
}

/**
 * Reads a text file as editors and shells on any system save it: UTF-8 or UTF-16, with or without
 * a byte-order mark.
 *
 * @throws What `Deno.readFile` throws, such as `Deno.errors.NotFound`.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadText } from "@cortex/cortex";
 *
 * const path = await Deno.makeTempFile();
 * await Deno.writeFile(path, Uint8Array.of(0xff, 0xfe, 0x34, 0, 0x32, 0)); // as PowerShell writes
 * assert.equal(await loadText(path), "42");
 * await Deno.remove(path);
 * ```
 */
export async function loadText(path: string | URL): Promise<string> {
  const bytes = await Deno.readFile(path);
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}
