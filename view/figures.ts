// Numbers as they are shown to people.

/** Three significant digits, and never more than three decimals. */
export function figure(value: number): string {
  return String(+(+value.toPrecision(3)).toFixed(3));
}

/** A list of such figures, in brackets. */
export function vector(values: readonly number[]): string {
  return `[${values.map(figure).join(", ")}]`;
}
