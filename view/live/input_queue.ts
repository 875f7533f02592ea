import type { State } from "../../physics/state.ts";
import type { Input, Replay } from "./replay_file.ts";

/** What pages have done, waiting for the next step and then logged with its frame. */
export class InputQueue {
  readonly log: Replay["inputs"][number][] = [];
  isScriptOn = true;
  #waiting: Input[] = [];

  add(input: Input): void {
    if ("script" in input) this.isScriptOn = input.script;
    this.#waiting.push(input);
  }

  /** The inputs for the step after `state`. */
  take(state: State): Input[] {
    const now: Input[] = [], later: Input[] = [];
    for (const input of this.#waiting) {
      // A key's second event waits a frame, or a quick tap would undo itself within one step.
      const isRepeat = "key" in input &&
        now.some((each) => "key" in each && each.key === input.key);
      if (isRepeat) later.push(input);
      else if (isPossible(state, input)) now.push(input);
    }
    this.#waiting = later;
    this.log.push(...now.map((input) => ({ frame: state.index, ...input })));
    return now;
  }
}

/** A slow page may still show the sliders of a body that has gone. */
function isPossible({ bodies }: State, input: Input): boolean {
  if (!("body" in input)) return true;
  const creature = bodies.find(({ name }) => name === input.body)?.creature;
  const [organs, wanted] = "muscle" in input
    ? [creature?.muscles, input.muscle]
    : [creature?.motors, input.motor];
  return organs?.some(({ name }) => name === wanted) ?? false;
}
