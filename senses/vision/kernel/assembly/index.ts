// The CPU eye's inner loops, in AssemblyScript. `deno task build:kernel` compiles them.
// The folder is a workspace member so that AssemblyScript's global types reach no other code.

/// <reference types="npm:assemblyscript@0.28.20/std/assembly/index.d.ts" />

export { weigh } from "./channel.ts";
export { fitClusters } from "./clusters.ts";
export { paint } from "./raster.ts";
export { bend } from "./skin.ts";
export { clear, measureSolids, shadeSolids } from "./solids.ts";
export { fitTree } from "./tree.ts";
