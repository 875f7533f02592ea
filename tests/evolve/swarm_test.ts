import { body, hearing, play, run, world } from "../../mod.ts";
import { chirp, cricket, KINDS } from "../../scripts/swarm/cricket.ts";
import { locate } from "../../scripts/swarm/listening.ts";
import { assert, assertClose } from "../assert.ts";
import { runScript } from "../scripts/scripts.ts";
import { tempFolder } from "../tools.ts";

Deno.test("a cricket places a chirp on any side to within 5°, and knows its kind", () => {
  const listener = body(cricket(KINDS[0]));
  const still = world([listener], { gravity: [0, 0, 0], sampleRate: 6000 });
  for (let bearing = -3, i = 0; bearing < 3.1; bearing += 0.5, i++) {
    const kind = KINDS[i % 3], from = [5 * Math.cos(bearing), 0.2, -5 * Math.sin(bearing)];
    const [, , , { senses }] = run(still, {
      senses: { ears: hearing(listener) },
      act: ({ index }) => index === 0 && play(chirp(kind), { from }),
    });
    const places = KINDS.map(({ hertz }) => locate(senses.ears, hertz));
    assert.deepEqual(places.map(Boolean), KINDS.map((each) => each === kind));
    const [ahead, left] = places[i % 3];
    assertClose(Math.atan2(left, ahead), bearing, 5 * Math.PI / 180);
    assertClose(Math.hypot(ahead, left), 5, 0.75);
  }
});

Deno.test("crickets find their own kind, unless they are mute", async () => {
  await using folder = await tempFolder();
  async function spreads(...flags) {
    const { stdout } = await runScript(folder, "swarm.ts", "--creatures", "6", ...flags);
    return stdout.match(/[\d.]+(?= m )/g).map(Number);
  }
  const [before, after] = await spreads();
  assert.ok(before > 2.5 && after < 0.8, `from ${before} m to ${after} m`);
  assertClose(await spreads("--frames", "600", "--mute"), [before, before], 0.05);
});
