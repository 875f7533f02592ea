// `animate`: where a clip has its parts and motors in each frame, on every engine.
import {
  animate,
  axisAngle,
  body,
  box,
  creature,
  drive,
  jointState,
  move,
  place,
  run,
  snapshot,
  world,
} from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { ENGINES } from "../engines.ts";

const track = (name, times, values) => ({
  name,
  times: Float32Array.from(times),
  values: Float32Array.from(values.flat()),
});
const at = (x) => [x, 0, 0, 0, 0, 0, 1];
/** Its deck travels from x = 0 to 1 in a second, and its arm turns by 1 rad meanwhile. */
const ferry = creature({
  name: "ferry",
  parts: [{ name: "deck", box: [6, 0.1, 2], mass: 0 }, {
    name: "arm",
    box: [0.2, 0.2, 0.2],
    position: [0, 2, 0],
  }],
  joints: [{
    name: "arm",
    type: "hinge",
    position: [0, 2, 0],
    axis: [0, 1, 0],
    parts: ["deck", "arm"],
  }],
  motors: [{ joint: "arm", mode: "position", strength: 50 }],
  clips: [
    {
      name: "cross",
      duration: 1,
      parts: [track("deck", [0, 1], [at(0), at(1)])],
      motors: [track("arm", [0, 1], [0, 1])],
    },
    {
      name: "hop",
      duration: 1,
      loop: "repeat",
      parts: [track("deck", [0, 0.5, 0.5], [at(0), at(0), at(0.1)])],
      motors: [],
    },
  ],
});

for (const engine of ENGINES) {
  const test = (name, check) => Deno.test(`${name} (${engine})`, check);
  const statesOf = (bodies, frames, act) =>
    run(world(bodies, { engine }), { frames, senses: { state: (state) => state }, act }).map((
      { senses },
    ) => senses.state).toArray();
  const deckAt = (frames, act) => {
    const states = statesOf([body(ferry)], Math.max(...frames) + 1, act);
    return frames.map((frame) => states[frame].pose("ferry", "deck").position[0]);
  };
  const once = (options) => ({ index }) => index === 0 && animate("ferry", options);

  test("a clip plays once, repeats or goes to and fro, at any speed", () => {
    for (
      const [options, expected] of [
        [{}, [0.25, 1, 1, 1]],
        [{ loop: true }, [0.25, 1, 0.25, 0.5]],
        [{ loop: "pingpong" }, [0.25, 1, 0.75, 0.5]],
        [{ speed: 0.5 }, [0.125, 0.5, 0.625, 1]],
        [{ speed: -1, loop: true }, [0.75, 0, 0.75, 0.5]],
        [{ time: 0.5 }, [0.75, 1, 1, 1]],
        [{ clip: "hop" }, [0, 0.1, 0, 0.1]],
      ]
    ) {
      assertClose(
        deckAt([15, 60, 75, 150], once(options)),
        expected,
        1e-5,
        JSON.stringify(options),
      );
    }
  });

  test("asking again changes a clip's speed without starting it again, and null stops it", () => {
    const act = ({ index }) =>
      animate("ferry", index < 45 ? { speed: index < 30 ? 1 : 0.5 } : { clip: null });
    assertClose(deckAt([30, 45, 60], act), [0.5, 0.625, 0.625], 1e-5);
  });

  test("a clip plays in the frame where the body was put or moved", () => {
    const turned = { position: [0, 0, 5], rotation: axisAngle([0, 1, 0], Math.PI / 2) };
    const effects = {
      0: [place("ferry", turned), animate("ferry")],
      20: move("ferry", { position: [0, 0.01, 5] }),
    };
    const last = statesOf([body(ferry)], 31, ({ index }) => effects[index]).at(-1);
    assertClose(last.pose("ferry", "deck").position, [0, 0.01, 4.5], 1e-5);
  });

  test("a deck carries its load, and does not fling it when the clip begins again", () => {
    const load = box([0.2, 0.2, 0.2], { position: [0, 0.15, 0.5] });
    const states = statesOf([body(ferry), load], 151, once({ loop: true }));
    // It slips until friction has brought it to the deck's speed, and keeps that speed from then on.
    assertClose(states[150].pose(load).position, [2.5 - 1 / (2 * 0.5 * 9.81), 0.15, 0.5], 0.02);
  });

  test("motors follow a clip, and once it has ended obey `drive`", () => {
    const act = ({ index }) =>
      index === 0 ? animate("ferry") : index === 90 && drive("ferry", { arm: -1 });
    const states = statesOf([body(ferry)], 151, act);
    assertClose(
      [30, 90, 150].map((i) => jointState("ferry")(states[i])[0].position),
      [0.5, 1, -1],
      0.05,
    );
  });

  test("a fork goes on with the clip", () => {
    const senses = { snapshot, deck: (state) => state.pose("ferry", "deck") };
    const frames = run(world([body(ferry)], { engine }), {
      frames: 80,
      senses,
      act: once({ loop: "pingpong" }),
    }).toArray();
    const forked = run(structuredClone(frames[40].senses.snapshot), { frames: 40, senses })
      .toArray();
    assert.deepEqual(
      forked.map(({ senses }) => senses.deck),
      frames.slice(40).map(({ senses }) => senses.deck),
    );
  });
}
