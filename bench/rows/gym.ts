import { fileURLToPath } from "node:url";
import type { Row } from "../row.ts";

const NEEDS =
  "needs Linux, OSMesa, and in python3 (or $PYTHON): pip install 'gymnasium[mujoco]' deno";
const ROWS = [
  { key: "joints", what: "joint state", atLeast: 0.6 },
  { key: "picture", what: "joint state and a 64 × 64 picture", atLeast: 5 },
] as const;

type Rates = Record<typeof ROWS[number]["key"], { cortex: number; peer: number }>;

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** Runs the comparison on this checkout's cortex_gym. Gives nothing if Python cannot. */
async function measure(): Promise<Rates | undefined> {
  try {
    const { success, stdout } = await new Deno.Command(Deno.env.get("PYTHON") ?? "python3", {
      args: [pathOf("../gym/ant.py")],
      env: { PYTHONPATH: pathOf("../../python/src") },
      stderr: "inherit",
    }).output();
    return success ? JSON.parse(new TextDecoder().decode(stdout)) : undefined;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

/** Steps a second as Python sees them, beside Gymnasium's Ant-v5 on native MuJoCo. */
export default async function (): Promise<Row[]> {
  const rates = await measure();
  return ROWS.map(({ key, what, atLeast }) => {
    const { cortex, peer } = rates?.[key] ?? { cortex: NaN, peer: NaN };
    return {
      work: `16 ants from Python, ${what}: speed over Gymnasium's Ant-v5`,
      detail: rates
        ? `one core: ${Math.round(cortex)} steps a second against ${Math.round(peer)}`
        : NEEDS,
      value: cortex / peer,
      unit: "×",
      atLeast,
    };
  });
}
