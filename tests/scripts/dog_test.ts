import { assert, assertClose } from "../assert.ts";
import { ENGINES } from "../engines.ts";
import { tempFolder } from "../tools.ts";
import { runScript } from "./scripts.ts";

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

for (const engine of ENGINES) {
  Deno.test(`the dog trots 3 m, and its paws feel a trot (${engine})`, async () => {
    await using folder = await tempFolder();
    const { code, stdout, stderr } = await runScript(
      folder,
      "dog.ts",
      "--json",
      "--engine",
      engine,
    );
    assert.deepEqual([code, stderr], [0, ""]);
    const { travel: [forward, up, aside], loads } = JSON.parse(stdout);
    assert.ok(forward > 3 && Math.abs(aside) < 0.6, `it went ${forward} m, and ${aside} m aside`);
    assertClose(up, 0, 0.04, "the rise of its trunk");
    // Over whole strides the paws bear the dog's 12 kg.
    assertClose(4 * mean(Object.values(loads).map(mean)), 12 * 9.81, 12, "the mean load");

    const isDown = (paw) => loads[`paw.${paw}`].map((load) => load > 5);
    const together = (a, b) => mean(isDown(a).map((down, i) => Number(down === isDown(b)[i])));
    for (
      const [paw, diagonal, other] of [["front.L", "hind.R", "front.R"], [
        "hind.L",
        "front.R",
        "hind.R",
      ]]
    ) {
      assert.ok(together(paw, diagonal) > 0.8, `${paw} steps with ${diagonal}`);
      assert.ok(together(paw, other) < 0.2, `${paw} alternates with ${other}`);
      assertClose(
        mean(isDown(paw).map(Number)),
        0.5,
        0.15,
        `the share of time that ${paw} is down`,
      );
    }
  });
}
