// Balance a pole on a cart for ten seconds. Each step scores 1.

import { body, creature, environment, jointState, loadEngine } from "../../mod.ts";
import { studio } from "../lib/studio.ts";

const TRACK = 2.4, MAX_LEAN = 0.21;

const cart = creature({
  name: "cart",
  parts: [
    { name: "rail", box: [2 * TRACK + 0.5, 0.04, 0.04], position: [0, 0.3, 0], mass: 0 },
    { name: "cart", box: [0.4, 0.2, 0.2], position: [0, 0.3, 0], color: "#3a8fe8" },
    { name: "pole", capsule: [0.04, 1], position: [0, 0.8, 0.15], mass: 0.1, color: "#e8833a" },
  ],
  joints: [
    {
      name: "slide",
      type: "slider",
      parts: ["rail", "cart"],
      position: [0, 0.3, 0],
      collide: false,
    },
    {
      name: "tilt",
      type: "hinge",
      parts: ["cart", "pole"],
      position: [0, 0.3, 0],
      axis: [0, 0, 1],
    },
  ],
  motors: [{ joint: "slide", mode: "force", strength: 10 }],
});
const engine = await loadEngine("mujoco");
const joints = jointState("cart");

export default environment({
  world(random) {
    const posture = { slide: 0.1 * (random() - 0.5), tilt: 0.1 * (random() - 0.5) };
    return studio([body(cart, { posture })], { engine, fps: 50 });
  },
  actor: "cart",
  senses: { joints },
  reward: () => 1,
  terminated(state) {
    const [slide, tilt] = joints(state);
    return Math.abs(slide.position) > TRACK || Math.abs(tilt.position) > MAX_LEAN;
  },
  frames: 500,
  camera: { position: [0, 1.4, 5.2], lookAt: [0, 0.7, 0] },
});
