// JavaScript, because TypeScript cannot parse `import source`.
// @ts-self-types="../wasm_binary.d.ts"

import source binary from "npm:draco3d@1.5.9/draco_decoder.wasm";

export { binary };
