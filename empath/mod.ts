export { similarExperience } from "./memory/bins.ts";
export { empathize, type EmpathizeOptions } from "./memory/empathize.ts";
export { type PhiSpace, phiSpace } from "./memory/phi_space.ts";
export { dominantFrequency, isStill, lastFrames } from "./predicates.ts";
export { fillGaps, longestThread } from "./memory/thread.ts";
export { learnTouchRegions } from "./touch_regions.ts";
