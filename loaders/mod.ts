export { loadImage } from "./image.ts";
export { loadCreature, type LoadCreatureOptions } from "./load_creature.ts";
export { loadSound } from "./sound.ts";
export type { MotorModes, Packages } from "./urdf/options.ts";
