// Bodies that are nothing like the worm.
import * as cortex from "../../mod.ts";

const skin = cortex.drawPicture(18, 12, [], "white");
const Z = [0, 0, 1];

/** A muscle each way on a hinge about Z. */
const pair = (name, part, against, strength) =>
  [1, -1].map((way) => (
    { name: `${name}${way > 0 ? "+" : "-"}`, part, against, axis: [0, 0, way], strength }
  ));

/** Sets the tensions, from −1 to 1, of pairs of muscles. */
export const pulling = (body, pulls) =>
  cortex.contract(
    body,
    Object.fromEntries(
      Object.entries(pulls).flatMap(([name, pull]) => [
        [`${name}+`, Math.round(40 * Math.max(0, pull))],
        [`${name}-`, Math.round(40 * Math.max(0, -pull))],
      ]),
    ),
  );

/** The net tension of a pair of muscles. */
export function pullOf(muscles, name) {
  const [plus, minus] = ["+", "-"].map((way) => muscles.find((each) => each.name === name + way));
  return plus.tension - minus.tension;
}

const hinge = (name, parts, position, more) => (
  { name, type: "hinge", parts, position, axis: Z, collide: false, ...more }
);

/** A person in profile, facing +X, who stands on a fixed shin and can bend knee and hip. */
export const sitter = cortex.creature({
  name: "sitter",
  parts: [
    { name: "shin", box: [0.1, 0.5, 0.3], position: [0, 0.25, 0], mass: 0 },
    {
      name: "thigh",
      box: [0.1, 0.5, 0.3],
      position: [0, 0.75, 0],
      mass: 4,
      touch: skin,
      scale: 0.03,
    },
    { name: "trunk", box: [0.1, 0.5, 0.3], position: [0, 1.25, 0], mass: 6 },
  ],
  joints: [
    hinge("knee", ["shin", "thigh"], [0, 0.5, 0], { limit: [0, 2.4], damping: 12 }),
    hinge("hip", ["thigh", "trunk"], [0, 1, 0], { limit: [-1.7, 0], damping: 4 }),
  ],
  muscles: [...pair("knee", "thigh", "shin", 90), ...pair("hip", "trunk", "thigh", 40)],
});

/** A person in profile who is hinged at the ankle, and holds out a springy arm towards +X. */
export const leaner = cortex.creature({
  name: "leaner",
  parts: [
    { name: "foot", box: [0.3, 0.1, 0.3], position: [0, 0.05, 0], mass: 0 },
    { name: "trunk", box: [0.1, 1.4, 0.3], position: [0.04, 0.8, 0], mass: 8 },
    {
      name: "arm",
      box: [0.1, 0.5, 0.1],
      position: [0.26, 1.2, 0],
      rotation: cortex.axisAngle(Z, 0.7),
      mass: 0.5,
      friction: 0,
      touch: skin,
      scale: 0.03,
    },
  ],
  joints: [
    hinge("ankle", ["foot", "trunk"], [0, 0.1, 0], { damping: 10 }),
    hinge("shoulder", ["trunk", "arm"], [0.1, 1.39, 0], { stiffness: 100, damping: 8 }),
  ],
  muscles: pair("ankle", "trunk", "foot", 60),
});

/** A trunk with a head on a ball joint, and two arms of two hinges each. All is one colour. */
export const crab = cortex.creature({
  name: "crab",
  parts: [
    { name: "trunk", box: [0.5, 0.2, 0.35], position: [0, 0.1, 0], mass: 20 },
    { name: "head", box: [0.1, 0.3, 0.16], position: [0.15, 0.36, 0], mass: 0.2 },
    ...[-1, 1].flatMap((side) => [
      { name: `arm${side}`, box: [0.1, 0.08, 0.3], position: [0, 0.15, side * 0.335], mass: 0.2 },
      { name: `claw${side}`, box: [0.08, 0.06, 0.25], position: [0, 0.15, side * 0.62], mass: 0.1 },
    ]),
  ].map((part) => ({ ...part, color: "#c04a90" })),
  joints: [
    {
      name: "neck",
      type: "cone",
      parts: ["trunk", "head"],
      position: [0.15, 0.205, 0],
      rotation: cortex.axisAngle(Z, Math.PI / 2),
      limitXY: 0.6,
      limitXZ: 0.6,
      twist: 0.1,
      collide: false,
    },
    ...[-1, 1].flatMap((side) => [
      hinge(`shoulder${side}`, ["trunk", `arm${side}`], [0, 0.15, side * 0.18], {
        axis: [-side, 0, 0],
        limit: [0, 1.2],
      }),
      hinge(`wrist${side}`, [`arm${side}`, `claw${side}`], [0, 0.15, side * 0.49], {
        axis: [0, side, 0],
        limit: [-0.2, 1.3],
      }),
    ]),
  ],
});
