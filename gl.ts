/**
 * A back end for `vision` and `camera` that draws with three.js on the npm package `gl`, in a Node
 * child process. `mod.ts` never loads this.
 *
 * @module
 */

export { type GlBackend, glBackend, type GlBackendOptions } from "./senses/vision/gl/backend.ts";
