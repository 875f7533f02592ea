// What every sense promises, checked on every fixture.
import * as cortex from "../../mod.ts";
import { assert } from "../assert.ts";
import { ENGINES } from "../engines.ts";
import { ROOT } from "../tools.ts";

const { body, box, contract, floor, play, run, tone, world } = cortex;
const count = (list) => list.length;
/** For each sense: how many entries a creature gives, and the fields that hold its values. */
const SENSES = {
  touch: [({ parts }) => count(parts.filter((part) => part.skin)), ["distance"]],
  vision: [({ eyes }) => count(eyes.flatMap((eye) => eye.retinas)), ["values"]],
  hearing: [({ ears }) => count(ears), ["samples"]],
  proprioception: [({ joints }) => count(joints), ["heading", "pitch", "roll"]],
  movement: [({ muscles }) => count(muscles), ["tension"]],
  pose: [({ parts }) => count(parts), ["position", "rotation"]],
  vestibular: [() => 1, ["acceleration", "angularVelocity"]],
};
const CASES = ENGINES.flatMap((engine) =>
  Object.entries(SENSES).map((entry) => [engine, ...entry])
);
const fixtures = [...Deno.readDirSync(`${ROOT}/fixtures`)].map(({ name }) => name).sort().filter((
  name,
) =>
  Deno.statSync(`${ROOT}/fixtures/${name}`).isDirectory &&
  [...Deno.readDirSync(`${ROOT}/fixtures/${name}`)].some((file) => file.name === `${name}.glb`)
);

/** Frames in which the creature drops a little, twitches, hears a tone and sees a block fall. */
function frames(engine, creature, senses) {
  const subject = body(creature, { position: [0, 0.05, 0] });
  const block = box([0.5, 0.5, 0.5], { position: [3, 1.5, 0], color: "red" });
  return run(world([floor(), subject, block], { engine }), {
    frames: 25,
    senses: Object.fromEntries(senses.map((name) => [name, cortex[name](subject)])),
    act: ({ index }) => [
      index === 2 && play(tone(500, 0.2), { from: [1, 1, 1] }),
      contract(
        subject,
        Object.fromEntries(creature.muscles.map(({ name }, i) => [name, (index * (i + 1)) % 41])),
      ),
    ],
  });
}

Deno.test("the contract suite finds the fixtures", () => {
  assert.ok(
    ["arm", "hand", "listener", "touch_cube", "watcher", "worm"].every((name) =>
      fixtures.includes(name)
    ),
  );
});

for (const fixture of fixtures) {
  const creature = await cortex.loadCreature(`${ROOT}/fixtures/${fixture}/${fixture}.glb`);
  const together = {};
  for (const [engine, sense, [entries, fields]] of CASES) {
    Deno.test(`${fixture}: ${sense} keeps the contract (${engine})`, () => {
      // Copied as they come, so that a later change to an earlier frame would show.
      const copies = [], readings = [];
      for (const { senses } of frames(engine, creature, [sense])) {
        readings.push(senses[sense]);
        copies.push(structuredClone(senses[sense]));
      }
      assert.deepEqual(readings, copies, "frames stay as they were");
      together[engine] ??= frames(engine, creature, Object.keys(SENSES).reverse()).toArray();
      assert.deepEqual(
        together[engine].map(({ senses }) => senses[sense]),
        readings,
        "the same beside other senses",
      );

      const buffers = new Map(), distinct = new Set();
      for (const reading of readings) {
        assert.equal(reading.length, entries(creature));
        assert.deepEqual(reading.map(({ name }) => name), reading.map(({ name }) => name).sort());
        const values = reading.flatMap((entry, i) =>
          fields.flatMap((field) => {
            const value = entry[field], list = typeof value === "number" ? [value] : [...value];
            assert.ok(
              list.every((x) =>
                Number.isFinite(x) || (entry.channel === "depth" && x === Infinity)
              ),
            );
            if (typeof value === "object") {
              const owner = buffers.get(value.buffer ?? value) ?? reading;
              assert.ok(owner === reading, "no buffer is shared between frames");
              buffers.set(value.buffer ?? value, reading);
            }
            if (entry.pixels) {
              assert.deepEqual([entry.pixels.length, entry.topology.length], [
                2 * list.length,
                2 * list.length,
              ]);
              assert.ok(
                entry.pixels === readings[0][i].pixels &&
                  entry.topology === readings[0][i].topology,
              );
            }
            return list;
          })
        );
        distinct.add(values.join());
      }
      const isFixed = {
        pose: creature.parts.every(({ mass }) => mass === 0),
        vestibular: creature.parts[0].mass === 0,
      };
      assert.equal(
        distinct.size > 1,
        entries(creature) > 0 && !isFixed[sense],
        "it changes, if it can",
      );
    });
  }
}
