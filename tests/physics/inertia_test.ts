import { axisAngle, body, creature, loadCreature, push, run, world } from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { ENGINES } from "../engines.ts";

function disc(inertia, warnings = []) {
  const part = { name: "disc", sphere: 0.1, inertia, rotation: axisAngle([0, 0, 1], 1) };
  return creature({ name: "disc", parts: [part] }, { onWarning: (text) => warnings.push(text) });
}

for (const engine of ENGINES) {
  Deno.test(`a disc's inertia counts though rounding puts it past what a body can have (${engine})`, () => {
    const warnings = [];
    const [{ senses }] = run(world([body(disc([0.3333, 0.3333, 0.6667], warnings))], { engine }), {
      senses: { spin: (state) => state.velocity("disc").angular },
      act: () => push("disc", { torque: [0, 0, 2] }),
    }).drop(60);
    assertClose(senses.spin, [0, 0, 3], 0.01);
    assert.deepEqual(warnings, []);
  });
}

Deno.test("an inertia that no body can have gets a warning, in code and in a URDF", async () => {
  const warnings = [];
  disc([1, 1, 2.1], warnings);
  disc([3, 3, 1, 2, 0, 0], warnings); // Its principal moments are 5, 1 and 1.
  const urdf = `<robot name="r"><link name="a"><inertial><mass value="1"/>
    <inertia ixx="1" iyy="5" izz="1"/></inertial></link></robot>`;
  await loadCreature(`data:text/xml,${encodeURIComponent(urdf)}`, {
    onWarning: (text) => warnings.push(text),
  });
  assert.equal(warnings.filter((text) => text.includes("no body can have")).length, 3);
});
