/**
 * A set of experience indices as its stretches of consecutive ones, in rising order. An hour's
 * rest is then one span, and costs no more to thread through than a moment does.
 */
export type Spans = [first: number, last: number][];

/** Adds an index that is no smaller than any in the set. */
export function append(spans: Spans, index: number): Spans {
  const latest = spans.at(-1);
  if (latest && index <= latest[1] + 1) latest[1] = index;
  else spans.push([index, index]);
  return spans;
}

/** Calls `visit` with each stretch that two sets share, and the start of its span in `other`. */
export function overlap(
  spans: Spans,
  other: Spans,
  visit: (first: number, last: number, otherFirst: number) => void,
): void {
  for (let i = 0, j = 0; i < spans.length && j < other.length;) {
    const first = Math.max(spans[i][0], other[j][0]);
    const last = Math.min(spans[i][1], other[j][1]);
    if (first <= last) visit(first, last, other[j][0]);
    if (spans[i][1] < other[j][1]) i++;
    else j++;
  }
}
