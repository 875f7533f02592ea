// The CPU eye's inner loops, in AssemblyScript. `deno task build:kernel` compiles them.
// The folder is a workspace member so that AssemblyScript's global types reach no other code.

/// <reference types="npm:assemblyscript@0.28.20/std/assembly/index.d.ts" />

export { weigh } from "./channel.ts";
export { countFaces, useFaces } from "./face.ts";
export { useCanvas, useGrid } from "./grid.ts";
export { shadePlain, useLights, useShading } from "./plain.ts";
export { project, useMesh } from "./project.ts";
export { scan } from "./raster.ts";
export { fill } from "./spans.ts";
