/** A run that has fallen this far behind the wall clock does not hurry to catch up. */
const MAX_LAG_MS = 100;
/** A run at full speed lets the server work this often. */
const MAX_BURST_MS = 12;
const MEASURING_MS = 500;

/** Decides when the next step may be taken, never what is in it. */
export class Pacer {
  /** Simulated seconds in a real second, as lately measured. */
  measuredSpeed = 0;
  #stepsAllowed = 0;
  #lastStep = performance.now();
  #lastRest = 0;
  #measuring = { since: performance.now(), steps: 0 };
  #wake = (): void => {};

  constructor(
    readonly fps: number,
    public settings: { speed: number; paused: boolean; awaitsPage: boolean },
  ) {}

  change(settings: Partial<Pacer["settings"]>): void {
    Object.assign(this.settings, settings);
    if (!this.settings.paused) this.#stepsAllowed = 0;
    this.#wake();
  }

  /** Pauses, and lets one step through. */
  step(): void {
    this.#stepsAllowed++;
    this.change({ paused: true });
  }

  /** Settles when the next step is due. */
  async due(): Promise<void> {
    if (performance.now() - this.#lastRest > MAX_BURST_MS) await this.#rest(0);
    while (true) {
      const { speed, paused, awaitsPage } = this.settings;
      if (this.#stepsAllowed > 0) return void this.#stepsAllowed--;
      const now = performance.now(), dueAt = this.#lastStep + 1000 / this.fps / speed;
      if (paused || awaitsPage) {
        await this.#rest(Infinity);
        this.#measuring = { since: performance.now(), steps: 0 };
      } else if (dueAt > now) {
        await this.#rest(dueAt - now);
      } else {
        this.#lastStep = now - dueAt > MAX_LAG_MS ? now : dueAt;
        return this.#measure(now);
      }
    }
  }

  /** Waits so long, or until the settings change. */
  async #rest(ms: number): Promise<void> {
    const { promise, resolve } = Promise.withResolvers<void>();
    const timer = ms < Infinity ? setTimeout(resolve, ms) : undefined;
    this.#wake = resolve;
    await promise;
    clearTimeout(timer);
    this.#lastRest = performance.now();
  }

  #measure(now: number): void {
    const steps = ++this.#measuring.steps, elapsed = now - this.#measuring.since;
    if (elapsed < MEASURING_MS) return;
    this.measuredSpeed = 1000 * steps / this.fps / elapsed;
    this.#measuring = { since: now, steps: 0 };
  }
}
