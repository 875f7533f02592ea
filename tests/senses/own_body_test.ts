// What counts as a body's own, and is not felt or listed as something else.

import { body, box, contacts, loadCreature, run, touch, withSenses, world } from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { ROOT } from "../tools.ts";
import { stateOf } from "./scenes.ts";

const dog = await loadCreature(`${ROOT}/fixtures/dog/dog.blend`, { rig: true });
const furred = withSenses(dog, { skin: { spacing: 0.03 } });
const distances = (creature, options, others = []) =>
  touch("dog")(stateOf([...others, body(creature, options)]))
    .flatMap(({ distance }) => [...distance]);

Deno.test("a rig at rest in the air does not press its own skin, painted or grown", () => {
  for (const creature of [dog, furred]) {
    const all = distances(creature, { position: [3, 2, 1] }, [box([1, 1, 1])]);
    assert.ok(all.length > 500);
    assert.equal(all.filter((distance) => distance === 0).length, 0);
  }
});

Deno.test("nor does it when its joints are bent", () => {
  const posture = Object.fromEntries(
    dog.joints.filter(({ type }) => type === "hinge")
      .map(({ name, limit }) => [name, Math.min(0.5, limit?.[1] ?? 0.5)]),
  );
  assert.ok(Object.values(posture).filter((angle) => angle === 0.5).length >= 4);
  assert.equal(distances(furred, { posture }).filter((distance) => distance === 0).length, 0);
});

Deno.test("the feelers at a rig's seams still feel other bodies", () => {
  assert.ok(distances(furred, {}, [box([9, 9, 9])]).every((distance) => distance === 0));
});

Deno.test("the contacts of an MJCF model on its own floor sum to its weight", async () => {
  const xml = `<mujoco><worldbody><geom name="slab" type="box" size="0.3 0.3 0.1"/>
    <body name="ball" pos="0 0 0.2"><freejoint/><geom size="0.1" mass="2"/></body>
  </worldbody></mujoco>`;
  const model = await loadCreature(`data:text/xml,${encodeURIComponent(xml)}`);
  const forcesOn = (creature) => {
    const senses = { contacts: contacts(creature.name) };
    const [frame] = run(world([body(creature)], { fps: 50 }), { senses }).drop(50);
    return frame.senses.contacts;
  };
  const entries = forcesOn(model);
  assert.deepEqual(entries.map(({ name, part }) => [name, part]), [["ball", "slab"]]);
  assertClose(entries[0].force, [0, 2 * 9.81, 0], 0.01);
  const feeling = withSenses(model, { skin: { spacing: 0.1, parts: ["slab"] } });
  assert.deepEqual(forcesOn(feeling).map(({ name }) => name), ["ball", "slab"]);
});
