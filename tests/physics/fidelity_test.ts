// Every row of the fidelity table against its right value, and the same faults at other sizes.
import { CASES } from "../../scripts/fidelity/cases.ts";
import { fingerDepth, gripSlip, hover, towerHeight } from "../../scripts/fidelity/contacts.ts";
import { rollingSink } from "../../scripts/fidelity/motion.ts";
import { assert, assertClose } from "../assert.ts";
import { ENGINES } from "../engines.ts";
import { ROOT } from "../tools.ts";
import { G, testEngines } from "./mechanisms.ts";

/** The cases that docs/physics.md prints in bold for an engine, as ones that it gets wrong. */
function wrongOn(engine) {
  const rows = Deno.readTextFileSync(`${ROOT}/docs/physics.md`).split("\n")
    .map((line) => line.split("|").map((cell) => cell.trim()));
  return rows.filter((cells) => cells[4 + ENGINES.indexOf(engine)]?.startsWith("**")).map((cells) =>
    cells[1]
  );
}

/** Where an engine cannot be right. Any other case must be. */
const WRONG = {
  default: ["seam, ball", "seam, box", "spinning plate", "elastic ball"],
  mujoco: [],
};

for (const { name, about, right, tolerance, measure } of CASES) {
  const engines = ENGINES.filter((engine) => !WRONG[engine].includes(name));
  testEngines(
    `fidelity: ${name}`,
    (start) => assertClose(measure(start), right, tolerance, about),
    engines,
  );
}

testEngines(
  "on Rapier an elastic ball loses no more than the docs say",
  (start) => {
    const height = CASES.find(({ name }) => name === "elastic ball").measure(start);
    // It bounces 11 times, and loses up to a short step's fall in the impact and another in flight.
    const speed = Math.sqrt(2 * G) - 11 * 2 * G / 480;
    assert.ok(height > speed ** 2 / (2 * G) && height <= 1, `it reaches ${height} m`);
  },
  ["default"],
);

Deno.test("the docs admit every case that an engine gets wrong", () => {
  for (const engine of ENGINES) assert.deepEqual(wrongOn(engine), WRONG[engine]);
});

testEngines("no cube hovers past an edge, however small or slow", (start) => {
  for (const [size, speed] of [[0.005, 0.02], [0.1, 0.1]]) {
    // In the frame after it loses the table, the push alone carries it about a millimetre.
    assertClose(hover(start, size, speed), 0, 0.001 + size / 10, `a cube of ${size} m`);
  }
});

testEngines("no grip creeps, however hard it is or however damped", (start) => {
  for (const [newtons, damping] of [[1.5, 0.005], [30, 0.5]]) {
    assertClose(gripSlip(start, newtons, damping, 3), 0, 0.001, `${newtons} N`);
  }
});

testEngines("the hand's fingers stay out of a light ball and a heavy one", (start) => {
  for (const [radius, mass] of [[0.02, 0.003], [0.035, 0.5]]) {
    assertClose(fingerDepth(start, radius, mass), 0, 0.002, `${mass} kg`);
  }
});

testEngines("towers of other sizes stand", (start) => {
  for (const [size, count] of [[0.005, 3], [0.1, 10]]) {
    assertClose(towerHeight(start, size, count) / size, count - 0.5, 0.1, `cubes of ${size} m`);
  }
});

testEngines("no rolling ball reports that it sinks", (start) => {
  for (const [radius, speed] of [[0.01, 0.5], [0.05, 4], [1, 10]]) {
    assertClose(rollingSink(start, radius, speed), 0, 0.005, `a ball of ${radius} m`);
  }
});
