/** Work shorter than this shows nothing. */
const QUIET_MS = 500;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;

/** A line that shows how far some work is. Dispose of it, with `using`, to wipe the line. */
export interface Progress extends Disposable {
  /** Reports that `done` steps are finished. It is cheap enough to call on every step. */
  update(done: number, note?: string): void;
}

let isShown = false;

function show(line: string): void {
  // Wrapping is off while the line is written, or a narrow terminal would scroll.
  Deno.stderr.writeSync(new TextEncoder().encode(`\r\x1b[K\x1b[?7l${line}\x1b[?7h\r`));
  isShown = line !== "";
}

/** Wipes the progress line. Call it before printing in the middle of some work. */
export function clearProgress(): void {
  if (isShown) show("");
}

function bar(done: number, total: number, elapsedMs: number): string {
  const filled = Math.round(BAR_WIDTH * Math.min(1, done / total));
  const left = done > 0 ? `, ${Math.ceil(elapsedMs * (total - done) / done / 1000)} s left` : "";
  return `${"█".repeat(filled).padEnd(BAR_WIDTH, "░")} ${done}/${total}${left}`;
}

/** Shows the progress of long work on stderr, if that is a terminal. */
export function progress(label: string, total = Infinity): Progress {
  const isTerminal = Deno.stderr.isTerminal();
  const start = performance.now();
  let due = start + QUIET_MS;
  return {
    update(done: number, note = ""): void {
      if (!isTerminal || performance.now() < due) return;
      const now = performance.now();
      due = now + REDRAW_MS;
      show(`${label} ${total < Infinity ? bar(done, total, now - start) : done} ${note}`);
    },
    [Symbol.dispose]: clearProgress,
  };
}
