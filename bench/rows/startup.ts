import { race, type Row } from "../row.ts";

const quoted = (path: string): string => JSON.stringify(import.meta.resolve(`../../${path}`));

const OURS = `import * as cortex from ${quoted("mod.ts")};
  const worm = cortex.body(await cortex.loadCreature(${quoted("fixtures/worm/worm.glb")}));
  const names = ["touch", "vision", "hearing", "proprioception", "movement"];
  const senses = Object.fromEntries(names.map((name) => [name, cortex[name](worm)]));
  const [frame] = cortex.run(cortex.world([cortex.floor(), worm]), { senses });`;

const PEERS = `import RAPIER from "npm:@dimforge/rapier3d-compat@0.21.0";
  import * as THREE from "npm:three@0.187.0";
  await RAPIER.init();`;

/** A whole process up to the worm's first frame, beside one that only imports Rapier and three. */
export default async function (): Promise<Row[]> {
  const folder = await Deno.makeTempDir();
  const process = (name: string, source: string): () => void => {
    Deno.writeTextFileSync(`${folder}/${name}.js`, source);
    const args = ["run", "--allow-read", `${name}.js`];
    return () => {
      const { success } = new Deno.Command(Deno.execPath(), {
        args,
        cwd: folder,
        stderr: "inherit",
      }).outputSync();
      if (!success) throw new Error(`The program "${name}" failed.`);
    };
  };
  try {
    const ms = race(11, { ours: process("ours", OURS), peers: process("peers", PEERS) });
    return [{
      work:
        "Import, load the worm, first frame with five senses: time over importing Rapier and three",
      detail: `${ms.ours.toFixed(0)} ms against ${ms.peers.toFixed(0)} ms`,
      value: ms.ours / ms.peers,
      unit: "×",
      atMost: 2,
    }];
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
