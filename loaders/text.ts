// Decodes text files as people save them.

import { startsWith } from "./errors.ts";

function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length >> 2 }, (_, i) => {
    const code = view.getUint32(4 * i, isLittleEndian);
    return String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  }).join("");
}

/** Without a byte-order mark, the zeros beside the first ASCII character tell a wide encoding. */
function decodeWide(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0 && b === 0) return decodeUtf32(bytes, false);
  const isLittleEndian = b === 0 || startsWith(bytes, "\xff\xfe");
  if (isLittleEndian && c === 0 && d === 0) return decodeUtf32(bytes, true);
  if (isLittleEndian) return new TextDecoder("utf-16le").decode(bytes);
  if (a === 0 || startsWith(bytes, "\xfe\xff")) return new TextDecoder("utf-16be").decode(bytes);
}

/** A decoder for the code page that an XML declaration names, if it names one that we know. */
function declaredDecoder(bytes: Uint8Array): TextDecoder | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  const label = /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(start)?.[1];
  try {
    return label && !/^utf/i.test(label) ? new TextDecoder(label) : undefined;
  } catch {
    return undefined;
  }
}

function decodeNarrow(bytes: Uint8Array, warn: (message: string) => void): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const declared = declaredDecoder(bytes);
    if (!declared) warn("The text is not UTF-8, and is read as Windows-1252. Save it as UTF-8.");
    return (declared ?? new TextDecoder("windows-1252")).decode(bytes);
  }
}

/**
 * Text from UTF-8, UTF-16, UTF-32 or a code page. Lines end in "\n", and there are no byte-order
 * marks at its start, nor NULs or end-of-file marks at its end.
 */
export function decodeText(bytes: Uint8Array, warn: (message: string) => void): string {
  const text = decodeWide(bytes) ?? decodeNarrow(bytes, warn);
  let end = text.length;
  while (end > 0 && "\0\x1a\r\n".includes(text[end - 1])) end--;
  return text.slice(0, end).replace(/^\uFEFF+/, "").replace(/\r\n?/g, "\n");
}
