// Observations that come at another rate than the experience, or lack joints.
import { observer } from "../../empath/observation.ts";
import { empathize, phiSpace, seededRandom } from "../../mod.ts";
import { assert } from "../assert.ts";
import { knee } from "./knee.ts";

/** The hip's pace doubles half way, while the knee goes on bending. */
const legAt = (
  index,
) => [
  { ...knee(0.5 * Math.sin(index < 60 ? index / 8 : index / 4))[0], name: "hip" },
  ...knee(index / 100),
];
const space = phiSpace(
  Array.from(
    { length: 121 },
    (_, index) => ({ index, time: index / 60, senses: { joints: legAt(index) } }),
  ),
);
const worstError = (imagined, last) =>
  Math.max(...imagined.map(({ index }, i) => Math.abs(index - (last - imagined.length + 1 + i))));

Deno.test("at any frame rate, the imagined frames are those of the experience, one by one", () => {
  for (const fps of [15, 24, 30, 144]) {
    const imagine = empathize(space, { memory: 30 });
    const imagined = Array.from(
      { length: 2 * fps + 1 },
      (_, i) => imagine({ joints: legAt(60 * i / fps), time: 5 + i / fps }),
    ).at(-1);
    assert.equal(imagined.length, 30);
    assert.ok(worstError(imagined, 120) <= 1, `${fps}: ${imagined.map(({ index }) => index)}`);
  }
});

for (const matcher of ["path", "thread"]) {
  Deno.test(`the ${matcher} matcher does without a joint that is never seen, or goes out of sight`, () => {
    for (const isHidden of [() => true, (index) => index > 50]) {
      const imagine = empathize(space, { matcher, memory: 20 });
      const imagined = space.frames.slice(0, 100).map(({ index }) =>
        imagine(legAt(index).slice(isHidden(index) ? 1 : 0))
      ).at(-1);
      assert.ok(worstError(imagined, 99) <= 1, `${imagined.map(({ index }) => index)}`);
    }
  });
}

Deno.test("frames between observations lie on the parabola through them, also across ±π", () => {
  const angleAt = (time) => 3 + 4 * time ** 2, observe = observer(["knee"], 60, 100);
  const frames = [0, 0.1, 0.2, 0.3].flatMap((time) =>
    observe({ joints: knee(Math.atan2(Math.sin(angleAt(time)), Math.cos(angleAt(time)))), time })
  );
  assert.equal(frames.length, 19);
  frames.forEach(({ posture: [{ roll }] }, i) => {
    if (i > 6) assert.ok(Math.abs(Math.sin((roll - angleAt(i / 60)) / 2)) < 1e-9, `frame ${i}`);
  });
  assert.equal(observe({ joints: knee(0), time: 1e6 }).length, 100);
  assert.throws(() => observe({ joints: knee(0), time: 1 }), /in order/);
  assert.throws(() => empathize(space)(legAt(0), 0.5), /\{ joints, time \}/);
});

Deno.test("the noise of observations is told from their motion", () => {
  const random = seededRandom(1), names = ["a", "b", "c", "d"];
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  for (const noise of [0, 0.02]) {
    const observe = observer(names, 60, 1);
    const [{ uncertainty }] = Array.from(
      { length: 200 },
      (_, i) =>
        observe(names.map((name) => ({ ...knee(Math.sin(i / 15) + noise * normal())[0], name }))),
    ).at(-1);
    assert.ok(Math.abs(uncertainty - noise) < 0.001 + noise / 4, `${uncertainty} for ${noise}`);
  }
});
