/**
 * A tree of bounding boxes in flat arrays. Nodes are in depth-first order, so a walk needs no
 * stack: go to `node + 1` to descend, or to `skip[node]` to pass over all that lies below.
 */
export interface Tree {
  /** Min x, y, z, then max x, y, z, for each node. */
  readonly boxes: Float64Array;
  /** A leaf is a node whose `skip` is `node + 1`. */
  readonly skip: Int32Array;
  /** The items below a node are `items[start[node]]` up to, but not including, `end[node]`. */
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly items: Int32Array;
  readonly size: number;
}

/** Below this depth items are halved by count, so that no spread of sizes makes a tree deep. */
const MAX_SPLIT_DEPTH = 40;
/** More levels than any tree has. */
export const MAX_DEPTH = MAX_SPLIT_DEPTH + 32;

/**
 * Builds a tree over `count` boxes. Items are grouped by their `keys` (x, y, z each), which
 * default to the boxes' centres. A `recycled` tree lends its arrays and must not be used again.
 */
export function buildTree(
  itemBoxes: Float64Array,
  count: number,
  leafSize: number,
  { keys, recycled }: { keys?: Float64Array; recycled?: Tree } = {},
): Tree {
  const { boxes, skip, start, end, items } = recycled && recycled.items.length >= count
    ? recycled
    : allocate(count);
  for (let i = 0; i < count; i++) items[i] = i;
  // One formula serves both kinds of key: the sum of two entries, which for `keys` are the same.
  const [source, stride, second] = keys ? [keys, 3, 0] : [itemBoxes, 6, 3];
  let size = 0;

  function build(from: number, to: number, depth: number): void {
    const node = size++;
    start[node] = from;
    end[node] = to;
    clearBox(boxes, node);
    if (to - from <= leafSize) {
      for (let i = from; i < to; i++) growBox(boxes, node, itemBoxes, items[i]);
    } else {
      let middle = depth < MAX_SPLIT_DEPTH
        ? partition(items, from, to, source, stride, second)
        : to;
      if (middle === from || middle === to) middle = (from + to) >> 1;
      build(from, middle, depth + 1);
      build(middle, to, depth + 1);
      growBox(boxes, node, boxes, node + 1);
      growBox(boxes, node, boxes, skip[node + 1]);
    }
    skip[node] = size;
  }

  if (count > 0) build(0, count, 0);
  return { boxes, skip, start, end, items, size };
}

function allocate(count: number): Omit<Tree, "size"> {
  const nodes = 2 * count;
  return {
    boxes: new Float64Array(6 * nodes),
    skip: new Int32Array(nodes),
    start: new Int32Array(nodes),
    end: new Int32Array(nodes),
    items: new Int32Array(count),
  };
}

/** Splits items at the middle of their keys' longest axis, and returns where the halves meet. */
function partition(
  items: Int32Array,
  from: number,
  to: number,
  source: Float64Array,
  stride: number,
  second: number,
): number {
  let axis = 0, widest = -1, cut = 0;
  // Some 32 samples find the axis and the middle well enough.
  const step = 1 + ((to - from) >> 5);
  for (let a = 0; a < 3; a++) {
    let low = Infinity, high = -Infinity;
    for (let i = from; i < to; i += step) {
      const at = stride * items[i] + a, key = source[at] + source[at + second];
      if (key < low) low = key;
      if (key > high) high = key;
    }
    if (high - low <= widest) continue;
    axis = a;
    widest = high - low;
    cut = (low + high) / 2;
  }
  let middle = from;
  for (let i = from; i < to; i++) {
    const item = items[i], at = stride * item + axis;
    if (source[at] + source[at + second] >= cut) continue;
    items[i] = items[middle];
    items[middle++] = item;
  }
  return middle;
}

/** Makes box `index` empty. */
export function clearBox(boxes: Float64Array, index: number): void {
  const at = 6 * index;
  boxes[at] = boxes[at + 1] = boxes[at + 2] = Infinity;
  boxes[at + 3] = boxes[at + 4] = boxes[at + 5] = -Infinity;
}

/** Widens box `index` to hold a point. */
export function includePoint(boxes: Float64Array, index: number, point: ArrayLike<number>): void {
  for (let axis = 0; axis < 3; axis++) {
    const at = 6 * index + axis;
    if (point[axis] < boxes[at]) boxes[at] = point[axis];
    if (point[axis] > boxes[at + 3]) boxes[at + 3] = point[axis];
  }
}

function growBox(boxes: Float64Array, index: number, others: Float64Array, other: number): void {
  for (let at = 6 * index, from = 6 * other, end = at + 3; at < end; at++, from++) {
    if (others[from] < boxes[at]) boxes[at] = others[from];
    if (others[from + 3] > boxes[at + 3]) boxes[at + 3] = others[from + 3];
  }
}

/** Whether box `index` overlaps the first box of `other`. */
export function overlaps(boxes: Float64Array, index: number, other: Float64Array): boolean {
  const at = 6 * index;
  return boxes[at] <= other[3] && boxes[at + 3] >= other[0] &&
    boxes[at + 2] <= other[5] && boxes[at + 5] >= other[2] &&
    boxes[at + 1] <= other[4] && boxes[at + 4] >= other[1];
}

/** How many numbers a beam takes, and which of them is how far it reaches. */
export const BEAM = 8, REACH = 7;

/** Readies a stretch of a ray (origin, then direction) for `pierces`, which then need not divide. */
export function writeBeam(beam: Float64Array, ray: Float64Array, near: number, far: number): void {
  for (let axis = 0; axis < 3; axis++) {
    beam[axis] = ray[axis];
    beam[axis + 3] = 1 / (ray[axis + 3] || 1e-30);
  }
  beam[6] = near;
  beam[REACH] = far;
}

/** Boxes are widened by this, so that a ray along a face counts as inside. */
const PAD = 1e-9;

/** Whether a beam passes through box `index`. */
export function pierces(boxes: Float64Array, index: number, beam: Float64Array): boolean {
  const at = 6 * index;
  let near = beam[6], far = beam[REACH];
  for (let axis = 0; axis < 3; axis++) {
    const inverse = beam[axis + 3];
    const low = (boxes[at + axis] - beam[axis] - PAD) * inverse;
    const high = (boxes[at + axis + 3] - beam[axis] + PAD) * inverse;
    const enter = inverse > 0 ? low : high, leave = inverse > 0 ? high : low;
    if (enter > near) near = enter;
    if (leave < far) far = leave;
    if (near > far) return false;
  }
  return true;
}
