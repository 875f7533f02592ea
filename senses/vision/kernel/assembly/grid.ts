// Where the sensors' buffers lie. Loops take four sensors at a time, and may run past the last.

export let width: i32 = 0, height: i32 = 0, sensors: i32 = 0;
/** As in `SensorGrid`. */
export let before: usize = 0, xs: usize = 0, ys: usize = 0;
/** As in `Canvas`. */
export let nearness: usize = 0, owner: usize = 0, color: usize = 0;

export function useGrid(
  gridWidth: i32,
  gridHeight: i32,
  count: i32,
  beforeAt: usize,
  xsAt: usize,
  ysAt: usize,
): void {
  width = gridWidth, height = gridHeight, sensors = count;
  before = beforeAt, xs = xsAt, ys = ysAt;
}

export function useCanvas(nearnessAt: usize, ownerAt: usize, colorAt: usize): void {
  nearness = nearnessAt, owner = ownerAt, color = colorAt;
}

/** Adding this leaves a number's nearest whole one in its low 32 bits. */
export const ROUNDER: f64 = 6755399441055744;
