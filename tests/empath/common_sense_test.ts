// The thesis's two motivating pictures: a man on a chair that cannot be seen, and a girl at a wall.
import * as cortex from "../../mod.ts";
import { assert } from "../assert.ts";
import { leaner, pulling, pullOf, sitter } from "./creatures.ts";

const sensesOf = (body) => ({
  joints: cortex.proprioception(body),
  muscles: cortex.movement(body),
  skin: cortex.touch(body),
});

/** What the observer imagines at the end of some frames, in a world that holds only itself. */
function imagined(body, frames, options, props = []) {
  using imagine = cortex.imitate(cortex.world([body, ...props]), body, {
    senses: sensesOf(body),
    ...options,
  });
  const { senses } = frames.map(({ senses }) => imagine(senses.joints)).at(-1).at(-1);
  return { ...senses, supports: imagine.supports };
}

const person = cortex.body(sitter);
const seatOf = (height) =>
  cortex.box([0.3, height, 0.4], { mass: 0, position: [-0.5, height / 2, 0] });

/**
 * Bends the knee to an angle with the trunk tilted forwards. With a seat, it lets go once it is
 * down.
 */
function crouch(knee, tilt, seat) {
  let before;
  const act = ({ index, senses: { joints } }) => {
    const aim = Math.min(1, index / 50) * knee;
    const steer = (i, to) =>
      6 * (to - joints[i].pitch) - 15 * (joints[i].pitch - (before ?? joints)[i].pitch);
    const pulls = {
      hip: steer(0, -aim - tilt * aim / knee),
      knee: seat && index > 60 ? 0 : steer(1, aim),
    };
    before = joints;
    return pulling(person, pulls);
  };
  const scene = cortex.world([person, ...seat ? [seatOf(seat)] : []]);
  return [...cortex.run(scene, { frames: 130, senses: sensesOf(person), act })];
}

Deno.test("from posture alone, a body is found to be seated, and where the seat must be", () => {
  const experience = cortex.phiSpace([...crouch(1.5, 0, 0.45), ...crouch(1.1, 0.5)]);
  for (const height of [0.42, 0.49]) {
    const { supports, muscles } = imagined(person, crouch(1.4, 0, height), { experience });
    assert.deepEqual(supports.map(({ part }) => part), ["thigh"]);
    const [{ point: [x, y], normal }] = supports;
    assert.ok(Math.abs(y - height) < 0.025 && x < -0.3 && x > -0.65, `${x}, ${y} for ${height}`);
    assert.ok(normal[1] > 0.95);
    assert.equal(pullOf(muscles, "knee"), 0);
  }
});

Deno.test("a squat is felt in the knee, and needs no seat", () => {
  const experience = cortex.phiSpace([...crouch(1.5, 0, 0.45), ...crouch(1.1, 0.5)]);
  const real = crouch(1.05, 0.45), { supports, muscles } = imagined(person, real, { experience });
  assert.deepEqual(supports, []);
  // The thigh's and the trunk's weights, times their arms about the knee, over the knee's strength.
  const [hip, knee] = real.at(-1).senses.joints.map(({ pitch }) => pitch);
  const torque = 9.81 *
    (4 * 0.25 * Math.sin(knee) + 6 * (0.5 * Math.sin(knee) + 0.25 * Math.sin(knee + hip)));
  assert.ok(Math.abs(pullOf(muscles, "knee") + torque / 90) < 0.06, `${pullOf(muscles, "knee")}`);
});

const girl = cortex.body(leaner);
const wallAt = (x) =>
  cortex.box([0.2, 3, 2], { mass: 0, friction: 0, position: [x + 0.1, 1.5, 0] });

function atWall(x, push) {
  const act = ({ index }) =>
    pulling(girl, { ankle: -push * Math.min(1, Math.max(0, index - 50) / 20) });
  return [
    ...cortex.run(cortex.world([girl, wallAt(x)]), { frames: 130, senses: sensesOf(girl), act }),
  ];
}

Deno.test("pushing a wall is told from leaning on it, with no experience of either", () => {
  for (const push of [0, 0.3, 0.7]) {
    const { muscles } = imagined(girl, atWall(0.55, push), {}, [wallAt(0.55)]);
    assert.ok(
      Math.abs(pullOf(muscles, "ankle") + push) < 0.11,
      `${pullOf(muscles, "ankle")} for ${push}`,
    );
  }
});

Deno.test("with experience, the wall need not be seen either", () => {
  const experience = cortex.phiSpace([...atWall(0.55, 0), ...atWall(0.55, 0.7)]);
  for (const push of [0, 0.65]) {
    const { muscles, supports } = imagined(girl, atWall(0.57, push), { experience });
    assert.ok(
      Math.abs(pullOf(muscles, "ankle") + push) < 0.15,
      `${pullOf(muscles, "ankle")} for ${push}`,
    );
    assert.deepEqual(supports.map(({ part }) => part), ["arm"]);
    assert.ok(
      Math.abs(supports[0].point[0] - 0.57) < 0.04 && supports[0].normal[0] < -0.95,
      `${supports[0].point}`,
    );
  }
});
