import type { Effects, Frame } from "../../mod.ts";
import type { Feelings } from "./worm.ts";

/** A stretch of behaviour. `age` counts its frames from 0. */
export interface Step {
  readonly frames: number;
  act(feelings: Feelings, age: number): Effects;
}

/** A controller that takes the steps in turn, for one run. */
export function perform(steps: Iterable<Step>): (frame: Frame<Feelings>) => Effects {
  const moments = Iterator.from(steps).flatMap((step) =>
    Array.from({ length: step.frames }, (_, age) => ({ step, age }))
  );
  return ({ senses }) => {
    const { value } = moments.next();
    return value?.step.act(senses, value.age);
  };
}
