// Small scenes, and seeded random ones.
import * as fc from "npm:fast-check@5.0.1";
import { THREE } from "../../deps.ts";
import { axisAngle, body, creature, seededRandom, simulate, world } from "../../mod.ts";

/** The state of a world before any step. */
export function stateOf(bodies, options) {
  using simulation = simulate(world(bodies, options));
  return simulation.state;
}

/** The mesh of a three.js geometry. */
export function meshOf(geometry) {
  const { position, normal, uv } = geometry.attributes;
  const indices = Uint32Array.from(geometry.index?.array ?? Array(position.count).keys());
  return { positions: position.array, normals: normal.array, uvs: uv.array, indices };
}

/** A body of one part. */
export const lump = (part, options) =>
  body(creature({ name: part.name ?? "lump", parts: [{ name: "lump", ...part }] }), options);

const SHAPES = {
  box: (size) => ({ box: [size(), size(), size()] }),
  ball: (size) => ({ sphere: size() / 2 }),
  hull: (size) => ({ mesh: meshOf(new THREE.CylinderGeometry(size() / 2, size() / 2, size(), 7)) }),
  ring: (size) => ({
    mesh: meshOf(new THREE.TorusGeometry(0.3 + size() / 2, size() / 5, 6, 9)),
    mass: 0,
  }),
};

/** Up to six shapes of any kind, jumbled within `spread` of the origin. */
export const jumble = (spread, extra = {}) =>
  fc.array(fc.tuple(fc.constantFrom(...Object.keys(SHAPES)), fc.nat()), {
    minLength: 2,
    maxLength: 6,
  })
    .map((list) =>
      list.map(([kind, seed], i) => {
        const random = seededRandom(seed + 7919 * i),
          around = () => [0, 1, 2].map(() => 2 * random() - 1);
        return lump({ ...SHAPES[kind](() => 0.2 + random()), ...extra }, {
          name: `${kind} ${i}`,
          position: around().map((x) => x * spread),
          rotation: axisAngle(around(), 6 * random()),
        });
      })
    );

/** Checks a property on the same scenes in every run. */
export const forAll = (arbitrary, numRuns, check) =>
  fc.assert(fc.property(arbitrary, check), { seed: 1, numRuns });
