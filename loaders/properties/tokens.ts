// Splits a property's text into brackets, quoted strings and words.

/** A bracket, the inside of a quoted string, or a run of other characters. */
export interface Token {
  readonly kind: "open" | "close" | "string" | "word";
  readonly text: string;
}

/** Undoes what word processors and web pages do to text. */
export function tidy(text: string): string {
  return text.replace(/[\u200b\u2060\ufeff]/g, "").replace(/[“”„‟«»]/g, '"')
    .replace(/[‘’‚]/g, "'").trim();
}

const TOKEN = new RegExp(
  [
    /(?<=^|\s);[^\n]*|[\s,]+|;/, // A comment, or a separator.
    /(?<open>[([{])|(?<close>[)\]}])/,
    /"(?<double>(?:[^"\\]|\\[^])*)"|'(?<single>(?:[^'\\]|\\[^])*)'/,
    // A comma between digits stays in its word, and a colon starts or ends one, as in JSON.
    /(?<word>:?(?:[^\s,;:()[\]{}"]|(?<=\d),(?=\d)|:(?=[\\/]))+)|:/,
  ].map((part) => part.source).join("|"),
  "y",
);

/** Strings hold names and paths, so that `\n` in `skins\new.png` is no line break. */
function unescape(text: string): string {
  return text.replace(
    /\\(?:u([0-9a-f]{4})|(["'\\/]))/gi,
    (_, code, character) => character ?? String.fromCharCode(parseInt(code, 16)),
  );
}

/** The tokens of tidied text. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const found = TOKEN.exec(text);
    if (!found) throw new Error("A quotation mark is never closed. Add the other.");
    const { open, close, double, single, word } = found.groups!;
    const previous = tokens.at(-1);
    if (open) tokens.push({ kind: "open", text: open });
    else if (close) tokens.push({ kind: "close", text: close });
    else if (word === undefined) {
      const inside = double ?? single;
      if (inside !== undefined) tokens.push({ kind: "string", text: unescape(inside) });
    } else if (previous?.kind === "word" && /^(°|deg(rees?)?|rad(ians?)?)$/i.test(word)) {
      tokens[tokens.length - 1] = { kind: "word", text: previous.text + word };
    } else tokens.push({ kind: "word", text: word });
  }
  return tokens;
}
