// What `batch` promises wherever it runs. Each check takes `(inputs, options) => results`.
import { body, floor, loadCreature, run, snapshot, touch, world } from "../../mod.ts";
import { assert } from "../assert.ts";
import { ROOT, tempFolder } from "../tools.ts";
import experiment from "./experiment.ts";

export const EXPERIMENT = new URL("./experiment.ts", import.meta.url);

export const valuesOf = (results) =>
  results.map((result) => {
    if (!result.ok) throw result.error;
    return result.value;
  });

export const CONTRACT = {
  async "results are in input order and equal a serial run's, bit for bit"(batch) {
    await using folder = await tempFolder();
    // The first input is held until another has been reported.
    const gate = `${folder.path}/gate`;
    const inputs = Array.from({ length: 12 }, (_, i) => ({ chaos: 1 / (i + 3), gate: !i && gate }));
    const order = [];
    function onProgress({ index }) {
      order.push(index);
      Deno.writeTextFileSync(gate, "");
    }
    const results = await batch(inputs, { onProgress });
    assert.deepEqual(valuesOf(results), await Promise.all(inputs.map(experiment)));
    assert.notEqual(order[0], 0, "the held first input should be overtaken");
  },

  async "every kind of plain data comes back as it went"(batch) {
    const ring = { name: "ring" };
    ring.next = ring;
    const values = [
      [undefined, null, NaN, -0, -Infinity, 5e-324, 2n ** 70n, "\u{1F41B} </script> \ud800"],
      undefined,
      Float32Array.of(0.1, -0, NaN, Infinity),
      Uint16Array.of(1, 2, 3, 4).subarray(1, 3),
      { map: new Map([[1, new Set(["a"])]]), date: new Date(1e12), missing: undefined },
      ring,
    ];
    assert.deepEqual(valuesOf(await batch(values.map((echo) => ({ echo })))), values);
  },

  async "a world in mid-run comes back, and goes on as it would have"(batch) {
    const worm = body(await loadCreature(`${ROOT}/fixtures/worm/worm.glb`), {
      velocity: [0, 1, 0],
    });
    const [, { senses }] = run(world([floor(), worm]), { senses: { snapshot } });
    const framesOf = (from) => [...run(from, { frames: 20, senses: { skin: touch("worm") } })];
    const frames = framesOf(senses.snapshot);
    const [copy, echoed] = valuesOf(await batch([{ echo: senses.snapshot }, { echo: frames }]));
    assert.deepEqual(framesOf(copy), frames);
    assert.deepEqual(echoed, frames);
  },

  async "a failing input is reported with its error and loses no other result"(batch) {
    const failures = [
      [{ fail: "throw" }, /twisted an ankle/],
      [{ fail: "throw text" }, /just text/],
      [{ fail: "exit" }, /called Deno.exit/],
      [{ fail: "crash" }, /out of the blue/],
      [{ fail: "function" }, /could not be cloned/],
      [{ echo: () => {} }, /could not be cloned/],
    ];
    const results = await batch(failures.flatMap(([input], i) => [input, { echo: i }]));
    failures.forEach(([, message], i) => {
      assert.ok(results[2 * i].error instanceof Error);
      assert.match(results[2 * i].error.message, message);
      assert.deepEqual(results[2 * i + 1], { ok: true, value: i });
    });
    assert.equal(results[0].error.name, "Sprain");
    assert.match(results[0].error.stack, /experiment\.ts:\d+/);
  },

  async "progress counts each input once, equal inputs and failures too"(batch) {
    const seen = [];
    const inputs = [{ echo: 1 }, { echo: 1 }, { fail: "throw" }];
    const results = await batch(inputs.values(), { onProgress: (each) => seen.push(each) });
    assert.deepEqual(seen.map(({ done, total }) => [done, total]), [[1, 3], [2, 3], [3, 3]]);
    assert.deepEqual(seen.toSorted((a, b) => a.index - b.index).map((p) => p.result), results);
  },

  async "no inputs give no results"(batch) {
    assert.deepEqual(await batch([]), []);
  },

  async "cancelling rejects with the reason, and reports nothing more"(batch) {
    const controller = new AbortController();
    let reports = 0;
    function onProgress() {
      reports++;
      controller.abort(new Error("enough"));
    }
    const inputs = Array.from({ length: 200 }, (_, echo) => ({ echo, sleep: 50 }));
    await assert.rejects(batch(inputs, { signal: controller.signal, onProgress }), /enough/);
    await assert.rejects(batch(inputs, { signal: controller.signal, onProgress }), /enough/);
    assert.equal(reports, 1);
  },

  async "misspelt options and inputs that are no list are refused"(batch) {
    await assert.rejects(batch([], { onprogress() {} }), /no option "onprogress".*"onProgress"/);
    await assert.rejects(batch(7), /inputs of a batch must be a list, but is 7/);
    await assert.rejects(batch([], { signal: new AbortController() }), /controller\.signal/);
  },
};
