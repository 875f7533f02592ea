// The peer: a five-box worm in plain MuJoCo, with a rangefinder for each feeler.

import { fileURLToPath } from "node:url";
import loadMujoco from "npm:@mujoco/mujoco@4.1.0";
import type { Runner } from "./worms.ts";

const HALF = [0.35, 0.5, 0.2], SEGMENTS = [0, 1, 2, 3, 4];
/** For each hinge, as in our worm: its muscles' strength and its damping. */
const HINGES = [[100, 14], [60, 9], [32, 5], [16, 2]];

/** 8 × 8 sites on each face of a segment, pointing outwards. */
function sitesOf(segment: number): string[] {
  return Array.from({ length: 384 }, (_, i) => {
    const axis = i >> 7, side = i & 64 ? -1 : 1, position = [0, 0, 0], normal = [0, 0, 0];
    position[axis] = (normal[axis] = side) * HALF[axis];
    [i & 7, i >> 3 & 7].forEach((cell, k) => {
      const across = (axis + 1 + k) % 3;
      position[across] = (cell - 3.5) / 4 * HALF[across];
    });
    return `<site name="s${segment}-${i}" pos="${position.join(" ")}" zaxis="${
      normal.join(" ")
    }"/>`;
  });
}

function modelXml(hasSkin: boolean): string {
  const bodies = SEGMENTS.map((i) => {
    const joint = i === 0
      ? "<freejoint/>"
      : `<joint name="j${i}" axis="1 0 0" pos="0 -0.51 -0.2" range="-36 72" damping="${
        HINGES[i - 1][1]
      }"/>`;
    return `<body pos="${i === 0 ? "0 0 0.2" : "0 1.02 0"}">${joint}
      <geom type="box" size="${HALF.join(" ")}" mass="${i === 0 ? 20 : 1}" friction="0.5"/>
      ${hasSkin ? sitesOf(i).join("") : ""}`;
  });
  const feelers = SEGMENTS.flatMap((segment) =>
    sitesOf(segment).map((_, i) => `<rangefinder site="s${segment}-${i}" cutoff="0.1"/>`)
  );
  return `<mujoco><option timestep="${1 / 60}"/>
    <worldbody><geom type="plane" size="0 0 1" friction="0.5"/>${bodies.join("")}${
    "</body>".repeat(5)
  }</worldbody>
    <actuator>${
    HINGES.map(([gear], i) => `<motor joint="j${i + 1}" gear="${gear}"/>`).join("")
  }</actuator>
    <sensor>${hasSkin ? feelers.join("") : ""}</sensor></mujoco>`;
}

/** `sum` for doubles. With a copy of its own, neither peer slows the other's sum. */
function sum(values: Float64Array): number {
  let a = 0, b = 0;
  for (let i = 1; i < values.length; i += 2) a += values[i - 1], b += values[i];
  return a + b;
}

const mujoco = await loadMujoco();

/** Wiggles the worm in the WebAssembly build, reading its joints and, if it has skin, its rangefinders. */
export function mujocoWorm(hasSkin: boolean): Runner {
  const model = mujoco.MjModel.from_xml_string(modelXml(hasSkin)), data = new mujoco.MjData(model);
  let index = 0;
  return (frames) => {
    const start = performance.now(), { ctrl, qpos, sensordata } = data;
    let total = 0;
    for (let i = 0; i < frames; i++, index++) {
      ctrl[0] = 0.8 * Math.sin(index * Math.PI / 16);
      for (let j = 1; j < 4; j++) ctrl[j] = 0.3 * Math.sin((index - 8 * j) * Math.PI / 16);
      mujoco.mj_step(model, data);
      total += sum(sensordata) + sum(qpos);
    }
    if (!Number.isFinite(total)) throw new Error("MuJoCo's worm blew up.");
    return performance.now() - start;
  };
}

/** The same worm with skin in native MuJoCo, if Python has it: its version, and a frame's microseconds. */
export async function nativeWorm(
  frames: number,
): Promise<{ version: string; microseconds: number } | undefined> {
  const script = fileURLToPath(import.meta.resolve("./native_worm.py"));
  try {
    const child = new Deno.Command("python3", {
      args: [script, String(frames)],
      stdin: "piped",
      stdout: "piped",
      stderr: "null",
    }).spawn();
    const [{ success, stdout }] = await Promise.all([
      child.output(),
      new Blob([modelXml(true)]).stream().pipeTo(child.stdin).catch(() => {}),
    ]);
    const [version, microseconds] = new TextDecoder().decode(stdout).split(" ");
    return success ? { version, microseconds: Number(microseconds) } : undefined;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}
