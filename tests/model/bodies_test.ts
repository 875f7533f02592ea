// Shapes, motors, postures and their mistakes, as far as no engine has to step.
import {
  animate,
  axisAngle,
  body,
  box,
  contract,
  creature,
  drive,
  move,
  proprioception,
  simulate,
  world,
} from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { stateOf } from "../senses/scenes.ts";
import { warningsOf } from "../warnings.ts";

const rod = (name, x, more) => ({ name, box: [0.8, 0.1, 0.1], position: [x, 0, 0], ...more });
const hinge = (name, x, parts, more) => ({
  name,
  type: "hinge",
  position: [x, 0, 0],
  axis: [0, 0, 1],
  parts,
  ...more,
});
const ARM = {
  parts: [rod("a", 0), rod("b", 1), rod("c", 2)],
  joints: [hinge("ab", 0.5, ["a", "b"], { limit: [-2, 2] }), hinge("bc", 1.5, ["b", "c"])],
};
const quiet = (spec) => creature(spec, { onWarning() {} });

Deno.test("a posture turns hinges and moves sliders about the root, wherever the body is", () => {
  const slider = { ...ARM.joints[1], type: "slider", axis: [1, 0, 0] };
  const posture = { ab: Math.PI / 2, bc: 0.25 };
  const arm = body(creature({ ...ARM, joints: [ARM.joints[0], slider] }), {
    posture,
    position: [0, 0, 3],
  });
  const state = stateOf([arm]);
  assertClose(["a", "b", "c"].flatMap((part) => state.pose(arm, part).position), [
    0,
    0,
    3,
    0.5,
    0.5,
    3,
    0.5,
    1.75,
    3,
  ], 1e-6);
});

Deno.test("a ball joint's posture reads back through proprioception, on a reversed joint too", () => {
  const hip = { heading: 0.4, pitch: -0.7, roll: 1.1 };
  for (const parts of [["a", "b"], ["b", "a"]]) {
    const joints = [{
      name: "hip",
      type: "point",
      position: [0.5, 0, 0],
      rotation: axisAngle([1, 2, 3], 1),
      parts,
    }];
    const leg = body(quiet({ parts: ARM.parts.slice(0, 2), joints, root: "a" }), {
      posture: { hip },
    });
    const state = stateOf([leg]), [{ heading, pitch, roll }] = proprioception(leg)(state);
    assertClose([heading, pitch, roll], Object.values(hip), 1e-5);
    assertClose(state.pose(leg, "a").position, [0, 0, 0], 1e-6);
  }
});

Deno.test("a joint that mimics another follows it into a posture", () => {
  const joints = [ARM.joints[0], {
    ...ARM.joints[1],
    mimic: { joint: "ab", multiplier: -2, offset: 0.1 },
  }];
  const arm = body(creature({ ...ARM, joints }), { posture: { ab: 0.3 } });
  assertClose(proprioception(arm)(stateOf([arm])).map(({ pitch }) => pitch), [0.3, -0.5], 1e-5);
});

Deno.test("a joint that points at the root gets a warning that says how to turn it round", () => {
  const legs = ["fl", "fr", "hl", "hr"];
  const warned = (reversed, mass) => {
    const warnings = [];
    creature({
      parts: [rod("trunk", 0, { mass }), ...legs.map((name, i) => rod(name, 1 + i))],
      joints: legs.map((name, i) =>
        hinge(name, i, reversed.includes(name) ? [name, "trunk"] : ["trunk", name])
      ),
    }, { onWarning: (message) => warnings.push(message) });
    return warnings.map((message) => message.match(/Set its "parts" to \["trunk", "(\w+)"\]/)[1]);
  };
  for (const reversed of [[], ["hl"], ["fl", "fr"], legs]) {
    assert.deepEqual(warned(reversed, 5), reversed);
  }
  assert.deepEqual(warned(["fr", "hr"], 1), ["fr", "hr"]);
});

Deno.test("a limit of several half turns is taken as meant, and one in degrees is not", () => {
  const limited = (limit) =>
    warningsOf(() => creature({ ...ARM, joints: [{ ...ARM.joints[0], limit }] })).length;
  assert.deepEqual(
    [[-3 * Math.PI, 3 * Math.PI], [0, 4 * Math.PI], [-44, 44], [0, 90]].map(limited),
    [0, 0, 1, 1],
  );
});

Deno.test("a share or a negative number of neurons gets one warning, and 0 or 1.5 none", () => {
  const pull = (neurons) => warningsOf(() => contract("tester", { biceps: neurons }));
  assert.deepEqual([0, 1.5, 40].flatMap(pull), []);
  assert.match(
    [0.5, 0.7].flatMap(pull).join("|"),
    /^[^|]*0\.5 neurons of "biceps".*not a share[^|]*$/,
  );
  assert.match(pull(-3)[0], /only pulls/);
});

Deno.test("simulate warns of a second argument, but not of the index that `map` passes", () => {
  const start = (...rest) => warningsOf(() => simulate(world([]), ...rest)[Symbol.dispose]());
  assert.match(start({ senses: {} })[0], /ignores its second argument/);
  assert.deepEqual([start(), start(0, [])], [[], []]);
});

Deno.test("a mistake in a body names its cause and its remedy", () => {
  const motor = (more) => () =>
    creature({ ...ARM, motors: [{ joint: "ab", mode: "force", strength: 1, ...more }] });
  const part = (more) => () => creature({ parts: [{ name: "p", ...more }] });
  const mimics = (...names) => () =>
    creature({
      ...ARM,
      joints: ARM.joints.map((joint, i) => ({ ...joint, mimic: { joint: names[i] } })),
    });
  const arm = motor()(), posed = (posture, of = arm) => () => body(of, { posture });
  const loop = creature({ ...ARM, joints: [...ARM.joints, hinge("ca", 2.5, ["c", "a"])] });
  for (
    const [attempt, expected] of [
      [motor({ joint: "elbow" }), /no joint "elbow". Choose from "ab", "bc"/],
      [motor({ mode: "torque" }), /one of "force", "position", "velocity"/],
      [motor({ strength: 0 }), /strength of motor "ab" must be .* above 0/],
      [motor({ stiffness: 5 }), /force mode, which has no stiffness/],
      [motor({ axis: "roll" }), /Leave out "axis"/],
      [part({ capsule: 0.1 }), /\[radius, length\]/],
      [part({ cylinder: [0.1, 0] }), /length of part "p" must be .* above 0/],
      [part({ shapes: [{ sphere: 1, mass: 2 }] }), /shape 0 of part "p" has no option "mass"/],
      [part({ sphere: 1, inertia: [1, 1, 1, 2, 0, 0] }), /above 0 about every axis/],
      [mimics("bc", "ab"), /mimics itself/],
      [mimics("bc", "cd"), /no hinge or slider "cd"/],
      [posed({ knee: 1 }), /no moving joint "knee"/],
      [posed({ ab: 3 }), /within its limits, -2 to 2/],
      [posed({ ab: { roll: 1 } }), /a finite number/],
      [posed({ ab: 1 }, loop), /pulls the joint "\w+" [\d.]+ m apart/],
      [() => body(arm, { fixed: "yes" }), /true or false/],
      [() => drive(body(arm), { bc: 1 }), /no motor "bc". Choose from "ab"/],
      [() => drive("arm", { ab: NaN }), /a finite number or null/],
      [() => move(box([1, 1, 1]), { position: [1, 0, 0] }), /is free. Give it `fixed: true`/],
      [() => animate(body(arm)), /has no keyframes/],
      [() => axisAngle(1, [0, 1, 0]), /an axis \[x, y, z\] and then an angle/],
      [() => axisAngle([0, 1, 0], NaN), /all finite/],
      [() => axisAngle([0, Infinity, 0], 1), /all finite/],
      [() => world([], { impactSounds: "false" }), /impactSounds must be true or false/],
    ]
  ) assert.throws(attempt, expected);
});
