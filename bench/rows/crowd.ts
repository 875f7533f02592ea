import { loadEngine } from "../../mod.ts";
import { compare, residentMegabytes, type Row } from "../row.ts";
import { crowdOf, sensing, stepping } from "../worms.ts";

const MANY = 3000, FEW = 30;

/** 3,000 worms, beside 30 and beside Rapier alone, on the default and the SIMD build. */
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
    if (engine !== "default") continue;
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
