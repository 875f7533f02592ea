import * as cortex from "../../mod.ts";
import { PLAIN_MATERIAL } from "../../model/scene/mesh.ts";
import { decode, encode } from "../../senses/vision/gl/wire.ts";
import { assert, assertClose } from "../assert.ts";
import { ROOT } from "../tools.ts";
import { needsGl, openGl } from "./gl.ts";
import { agreement, panel, SCENES, VIEWPOINT } from "./scenes.ts";

const { body, box, camera, creature, floor, run, simulate, sphere, vision, world } = cortex;
const watcher = body(await cortex.loadCreature(`${ROOT}/fixtures/watcher/watcher.glb`));

function read(scene, sense) {
  using simulation = simulate(scene);
  return sense(simulation.state);
}

const middle = ({ values, width }) => values[(values.length + width) / 2];

Deno.test("requests cross the pipe whole", () => {
  const value = {
    text: "Überhand \u{1F41B}",
    arrays: [Uint8Array.of(1, 2, 3), Float32Array.of(0, NaN, -0.1).subarray(1), Uint32Array.of()],
  };
  assert.deepEqual(decode(encode(value)), value);
});

Deno.test("the gl back end", needsGl, async (test) => {
  using backend = openGl();

  await test.step("reads a wall's colour, distance and name", () => {
    const wall = box([1, 9, 9], { name: "wall", position: [3.5, 1, 0], color: "#ff8000" });
    const scene = world([watcher, wall], { lights: [{ type: "ambient" }] });
    const seen = Object.fromEntries(
      read(scene, vision(watcher, { backend })).map((entry) => [entry.channel, entry]),
    );
    const colors = [seen.red, seen.green, seen.blue].map(middle);
    assertClose(colors, [1, 128 / 255, 0], 1 / 255);
    assertClose(seen.depth.values, seen.depth.values.map(() => 3), 1e-4);
    assert.equal(seen.label.labels[middle(seen.label)].body, "wall");
  });

  await test.step("fills a sparse retina as the CPU does", () => {
    const scene = world([floor(), watcher, sphere(0.5, { position: [3, 1.3, 0.6] })]);
    const options = { retina: cortex.foveatedRetina(64, 48), channels: ["all"] };
    const [[cpu], [gl]] = [{}, { backend }].map((more) =>
      read(scene, vision(watcher, { ...options, ...more }))
    );
    assert.deepEqual({ ...gl, values: 0 }, { ...cpu, values: 0 });
    const unlike = gl.values.filter((value, i) => Math.abs(value - cpu.values[i]) > 4 / 255);
    assert.ok(unlike.length <= 0.01 * gl.values.length);
  });

  await test.step("sees out of a two-sided part of its own, but not out of another's", () => {
    const { mesh } = sphere(1).creature.parts[0];
    const material = { ...PLAIN_MATERIAL, doubleSided: true };
    const shell = { ...mesh, groups: [{ ...mesh.groups[0], material }] };
    const eye = (part) => ({
      name: part,
      part,
      position: [0, 0, 0],
      retinas: { depth: cortex.fullRetina(2, 2) },
    });
    const snail = body(creature({
      parts: [{ name: "head", sphere: 0.1 }, { name: "shell", mesh: shell }],
      eyes: [eye("head"), eye("shell")],
    }));
    const [head, own] = read(world([snail]), vision(snail, { backend })).map(middle);
    assertClose(head, 0.95, 0.05);
    assert.equal(own, Infinity);
  });

  await test.step("shows each frame of a changing world, and repeats bit for bit", () => {
    const ball = sphere(0.6, { position: [0, 2, 0], velocity: [30, 0, 0], color: "red" });
    const crate = box([2, 2, 2], { name: "crate", position: [-1, 1, 0], color: "blue" });
    const torch = body(
      creature({
        parts: [{ name: "torch", sphere: 0.1 }],
        lights: [{ type: "point", part: "torch", intensity: 3 }],
      }),
      { position: [-2, 2, 2], velocity: [40, 0, 0] },
    );
    const effects = [cortex.spawn(crate), cortex.recolor(crate, "lime"), cortex.despawn(crate)];
    const senses = { cpu: camera(VIEWPOINT), gl: camera({ ...VIEWPOINT, backend }) };
    const film = () => [
      ...run(world([floor(), ball, torch]), {
        frames: 5,
        senses,
        act: ({ index }) => effects[index],
      }),
    ];
    const frames = film();
    frames.forEach(({ senses: { cpu, gl } }, i) => {
      assert.ok(agreement(cpu, gl) > 0.995, `frame ${i}`);
      if (i > 0) assert.ok(agreement(frames[i - 1].senses.cpu, gl) < 0.98, `frame ${i} is stale`);
    });
    assert.deepEqual(film(), frames);
  });

  await test.step("serves worlds and sizes in any order", () => {
    const shots = [["textures", 50, 20], ["spot lights", 7, 300], ["point lights", 400, 100]];
    const take = ([name, width, height]) =>
      read(SCENES[name], camera({ ...VIEWPOINT, width, height, backend, antialias: true }));
    assert.deepEqual(shots.map(take), shots.toReversed().map(take).toReversed());
  });

  await test.step("draws an empty world as its background", () => {
    const { data } = read(
      world([], { background: "#123456" }),
      camera({ backend, width: 1, height: 1 }),
    );
    assert.deepEqual([...data], [0x12, 0x34, 0x56, 255]);
  });

  await test.step("gives a smooth surface a highlight only with standard shading", () => {
    const lights = [{ type: "directional", direction: [0, 0, -1] }];
    const scene = world([panel("tile", [0, 0, 0], { color: [0, 0, 0], roughness: 0.2 })], {
      lights,
    });
    using standard = openGl({ shading: "standard", mipmaps: true });
    const [matte, glossy] = [backend, standard].map((backend) =>
      read(scene, camera({ backend, position: [0, 0, 3], width: 1, height: 1 })).data[0]
    );
    assert.deepEqual([matte, glossy], [0, 255]);
  });
});

Deno.test("an eye that asks for mipmaps is refused by a back end without them", needsGl, () => {
  using backend = openGl();
  using simulation = simulate(world([]));
  assert.throws(() => camera({ backend, mipmaps: true })(simulation.state), /mipmaps: true/);
});
