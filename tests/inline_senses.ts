// Type-checked by types_test.ts, and never run.
import { pose, run, setGravity, watch, world } from "../mod.ts";

/** Takes a number, and refuses `any`, which would pass for one. */
declare function isNumber<Value extends number>(value: 0 extends 1 & Value ? never : Value): void;

const empty = world([]);

for (const { senses } of run(empty, { senses: { t: (state) => state.time } })) isNumber(senses.t);

const frames = run(empty, {
  senses: { t: (state) => state.time, ball: pose("ball") },
  act({ senses }) {
    isNumber(senses.t);
    return setGravity(senses.ball[0].position);
  },
});
for (const { senses } of frames) {
  isNumber(senses.t);
  // @ts-expect-error: there is no such sense.
  isNumber(senses.u);
}

const watched = watch(empty, {
  senses: { t: (state) => state.time },
  act: ({ senses }) => isNumber(senses.t),
  keys: { f: (_, { senses }) => isNumber(senses.t) },
  caption: ({ senses }) => senses.t.toFixed(1),
});
for await (const { senses } of watched) isNumber(senses.t);

// @ts-expect-error: `isNumber` can fail.
isNumber(JSON.parse("1"));
