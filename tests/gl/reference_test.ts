// The CPU eye against three.js, which is its reference.
import { axisAngle, body, camera, creature, fullRetina, simulate, vision } from "../../mod.ts";
import { assert } from "../assert.ts";
import { needsGl, openGl } from "./gl.ts";
import { agreement, SCENES, VIEWPOINT } from "./scenes.ts";

const percent = (share) => `${(100 * share).toFixed(2)}%`;

/** A creature that is little but an eye, at the scenes' viewpoint. */
const OBSERVER = body(
  creature({
    parts: [{ name: "head", sphere: 0.1, mass: 0 }],
    eyes: [{ name: "eye", position: [0, 0, 0], retinas: { all: fullRetina(160, 120) } }],
  }),
  { position: [1, 1.2, 5], rotation: axisAngle([0, 1, 0], 1.75) },
);

Deno.test("the CPU eye agrees with three.js", needsGl, async (test) => {
  using backend = openGl();
  for (const [name, scene] of Object.entries(SCENES)) {
    using simulation = simulate({ ...scene, bodies: [...scene.bodies, OBSERVER] });
    const both = (sense) => [{}, { backend }].map((options) => sense(options)(simulation.state));

    await test.step(`on ${name}: 98% of pixels within 4/255`, () => {
      const [plain, shadowy] = [false, true].map((shadows) =>
        both((options) => camera({ ...VIEWPOINT, ...options, shadows }))
      );
      const shares = [plain, shadowy].map((pair) => agreement(...pair));
      console.log(`${percent(shares[0])}, and with shadows ${percent(shares[1])}`);
      assert.ok(shares.every((share) => share >= 0.98));
      assert.ok(new Set(new Int32Array(plain[1].data.buffer)).size >= 5, "the picture is bare");
      assert.equal(agreement(plain[1], shadowy[1]) < 0.998, name !== "ambient light");
    });

    await test.step(`on ${name}: depths and labels`, () => {
      const [cpu, gl] = both((options) =>
        vision(OBSERVER, { channels: ["depth", "label"], ...options })
      ).map(([depth, label]) => ({ depth: depth.values, label: label.values }));
      const alike = gl.label.filter((label, i) =>
        label === cpu.label[i] &&
        (label === 0 ? gl.depth[i] === Infinity : Math.abs(gl.depth[i] / cpu.depth[i] - 1) < 0.002)
      );
      assert.ok(alike.length / gl.label.length >= 0.99, percent(alike.length / gl.label.length));
      assert.ok(new Set(gl.label).size >= 5);
    });
  }
});
