// Numbers as people type them.

const DECIMAL = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const PI = String.raw`(?:(?:fast)?math[/.])?pi|π`;
const NUMBER = new RegExp(
  `^([+-]?)(?:(0x[0-9a-f]+)|(${DECIMAL})[fm]?|(?:(${DECIMAL})\\*?)?(?:${PI}))` +
    `(?:/(${DECIMAL}))?(°|º|deg(?:rees?)?|rad(?:ians?)?)?$`,
);

/** The value of a word such as `2`, `0,5`, `0xFF`, `1/3`, `-pi/4` or `30deg`, if it is a number. */
export function numberIn(word: string): number | undefined {
  if (word.length > 100) return undefined;
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(word)) {
    const [fraction, thousands] = [word.replace(",", "."), word.replace(",", "")];
    throw new Error(`${word} could mean ${fraction} or ${thousands}. Write one of those.`);
  }
  const found = NUMBER.exec(word.toLowerCase().replace(/[−–]/g, "-").replace(",", "."));
  if (!found) return undefined;
  const [, sign, hex, decimal, factor = 1, divisor = 1, unit = "rad"] = found;
  const size = (hex ?? decimal) === undefined ? Number(factor) * Math.PI : Number(hex ?? decimal);
  const value = (sign === "-" ? -size : size) / Number(divisor);
  return unit.startsWith("rad") ? value : value * Math.PI / 180;
}
