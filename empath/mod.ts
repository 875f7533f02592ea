export { similarExperience } from "./bins.ts";
export { empathize, type EmpathizeOptions } from "./empathize.ts";
export { type PhiSpace, phiSpace } from "./phi_space.ts";
export { dominantFrequency, isStill, lastFrames } from "./predicates.ts";
export { fillGaps, longestThread } from "./thread.ts";
export { learnTouchRegions } from "./touch_regions.ts";
