import { body, contract, floor, loadCreature, proprioception, touch, world } from "../../mod.ts";
import { ROOT } from "../tools.ts";

export const worm = body(await loadCreature(`${ROOT}/fixtures/worm/worm.glb`));
export const wormWorld = world([floor(), worm]);
export const senses = { skin: touch(worm), joints: proprioception(worm) };
export const keys = {
  f: { label: "flex", act: (pressed) => contract(worm, { "a-flex": pressed ? 40 : 0 }) },
};
