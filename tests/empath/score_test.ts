import { likenessMeter } from "../../scripts/worm/likeness.ts";
import { scoreOf } from "../../scripts/worm/score.ts";
import { assert } from "../assert.ts";

Deno.test("accuracy counts the thesis's three answers, and label accuracy the labels", () => {
  const [rest, drape] = ["resting", "draped"].map((label) => ({ label, answers: "000" }));
  const curl = { label: "curled", answers: "010" };
  const pairs = [[rest, rest], [rest, drape], [drape, drape], [curl, curl], [curl, rest]];
  const score = scoreOf(pairs.map(([felt, imagined]) => ({ felt, imagined })));
  assert.deepEqual([score.accuracy, score.labelAccuracy, score.baseline], [0.8, 0.6, 0.6]);
  assert.deepEqual([score.recall.curled, score.recall.draped, score.recall.wiggling], [
    0.5,
    1,
    NaN,
  ]);
  assert.deepEqual([score.confusion.curled.resting, score.confusion.resting.curled], [1, 0]);
});

Deno.test("imagining each sensor's mean explains nothing, and the truth everything", () => {
  const likeness = (imagine) => {
    const meter = likenessMeter();
    for (const real of [[0, 1], [1, 1], [0, 1], [1, 1]]) meter.add(real, imagine(real));
    return meter.read();
  };
  assert.deepEqual(likeness(() => [0.5, 1]), { error: 0.25, errorOfNothing: 0.75, explained: 0 });
  assert.deepEqual(likeness((real) => real), { error: 0, errorOfNothing: 0.75, explained: 1 });
});
