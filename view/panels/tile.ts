import { textWidth } from "../draw/lettering.ts";
import { moved, type PictureMark } from "../draw/marks.ts";
import { THEME } from "../draw/theme.ts";

/** Part of a picture, drawn from (0, 0). Whoever asks for it chooses its width. */
export interface Tile {
  readonly height: number;
  readonly marks: readonly PictureMark[];
}

/** The space between tiles. */
export const GAP = 10;
/** The height of a line of small text. */
export const LINE = 18;

const MAX_CELLS = 96;

/** Small, faint text on the line that starts at `top`. */
export function label(
  text: string,
  x: number,
  top: number,
  more: { maxWidth?: number; align?: "center" | "right"; color?: string } = {},
): PictureMark {
  return { type: "text", text, x, y: top + LINE / 2 - 1, size: 11, color: THEME.faint, ...more };
}

/** The width of a column of labels that holds these names, or most of each. */
export function nameWidthOf(items: readonly { readonly name: string }[]): number {
  return Math.min(130, Math.max(0, ...items.map(({ name }) => textWidth(name, 11))));
}

/** Tiles one below another. */
export function stack(tiles: readonly Tile[], gap: number = GAP): Tile {
  let top = 0;
  const marks = tiles.flatMap((tile) => {
    const placed = moved(tile.marks, 0, top);
    top += tile.height + gap;
    return placed;
  });
  return { height: Math.max(0, top - gap), marks };
}

/** One tile for each item, in even rows of cells whose width is within `cell`, space allowing. */
export function grid<Item>(
  items: readonly Item[],
  width: number,
  cell: { readonly min: number; readonly max: number; readonly rowGap?: number },
  tileOf: (item: Item, width: number) => Tile,
): Tile {
  const shown = items.slice(0, MAX_CELLS);
  const most = Math.max(1, Math.floor((width + GAP) / (cell.min + GAP)));
  const rowCount = Math.ceil(shown.length / most);
  const columns = Math.ceil(shown.length / rowCount);
  const cellWidth = Math.min(cell.max, Math.floor((width + GAP) / columns) - GAP);
  const rows = Array.from({ length: rowCount }, (_, row): Tile => {
    const tiles = shown.slice(row * columns, (row + 1) * columns).map((item) =>
      tileOf(item, cellWidth)
    );
    return {
      height: Math.max(...tiles.map((tile) => tile.height)),
      marks: tiles.flatMap((tile, i) => moved(tile.marks, i * (cellWidth + GAP), 0)),
    };
  });
  if (items.length > shown.length) {
    rows.push({ height: LINE, marks: [label(`and ${items.length - shown.length} more`, 0, 0)] });
  }
  return stack(rows, cell.rowGap);
}
