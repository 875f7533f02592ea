/** The colours of every picture. The viewer's style sheet repeats the first six. */
export const THEME = {
  page: "#0f131a",
  card: "#1a202b",
  line: "#303a4b",
  faint: "#93a0b4",
  ink: "#e8edf4",
  accent: "#5cc8ff",
  /** For telling things apart, in order of use. */
  series: ["#5cc8ff", "#ffb454", "#7ee08a", "#ff7a8a", "#c39bff", "#f2e36b", "#5eead4", "#f9a8d4"],
} as const;

/** The `index`th of the colours that tell things apart. */
export function seriesColor(index: number): string {
  return THEME.series[index % THEME.series.length];
}
