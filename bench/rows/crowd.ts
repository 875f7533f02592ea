import { loadEngine } from "../../mod.ts";
import { compare, residentMegabytes, type Row } from "../row.ts";
import { crowdOf, type Runner, sensing, stepping } from "../worms.ts";

const MANY = 3000, FEW = 30;

/** The crowd on MuJoCo, in turns with that on Rapier's SIMD build. */
async function besideSimd(simd: Runner): Promise<Row> {
  const mujoco = sensing(crowdOf(MANY, await loadEngine("mujoco")));
  mujoco(32);
  const ms = compare(8, { mujoco: () => mujoco(4) / 4, simd: () => simd(4) / 4 });
  return {
    work: "3,000 worms on MuJoCo: cost over that on Rapier's SIMD build",
    detail: `${ms.mujoco.toFixed(0)} ms a frame against ${ms.simd.toFixed(0)} ms`,
    value: ms.mujoco / ms.simd,
    unit: "×",
    atMost: 0.5,
  };
}

/** 3,000 worms, beside 30 and beside the bare step, on two builds of Rapier; and on MuJoCo. */
export default async function (): Promise<Row[]> {
  const rows: Row[] = [];
  for (const engine of ["default", await loadEngine("simd")] as const) {
    const start = performance.now();
    const crowd = crowdOf(MANY, engine), many = sensing(crowd);
    many(1);
    const seconds = (performance.now() - start) / 1000;
    many(31);
    const megabytes = residentMegabytes();
    const bare = stepping(crowd), few = sensing(crowdOf(FEW, engine));
    bare(32);
    const ms = compare(8, {
      many: () => many(4) / 4,
      bare: () => bare(4) / 4,
      few: () => few(96) / 96,
    });
    const work = `3,000 worms (${engine} engine)`,
      each = [ms.many / MANY, ms.few / FEW].map((ms) => 1000 * ms);
    rows.push({
      work: `${work}: cost for each over that among 30`,
      detail: `${each[0].toFixed(1)} µs against ${each[1].toFixed(1)} µs`,
      value: each[0] / each[1],
      unit: "×",
      atMost: 1.6,
    }, {
      work: `${work}: cost over Rapier's bare step`,
      detail: `${ms.many.toFixed(0)} ms a frame against ${ms.bare.toFixed(0)} ms`,
      value: ms.many / ms.bare,
      unit: "×",
      atMost: 1.5,
    });
    if (engine === "simd") {
      rows.push(await besideSimd(many));
      continue;
    }
    rows.push(
      {
        work: `${work}: memory`,
        detail: "resident, whole process, after 32 frames",
        value: megabytes,
        unit: " MB",
        atMost: 1500,
      },
      {
        work: `${work}: set-up`,
        detail: "from the creature to the first step's readings",
        value: seconds,
        unit: " s",
        atMost: 5,
      },
    );
  }
  return rows;
}
