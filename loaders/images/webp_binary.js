// JavaScript, because TypeScript cannot parse `import source`.
// @ts-self-types="../wasm_binary.d.ts"

import source binary from "npm:@jsquash/webp@1.5.0/codec/dec/webp_dec.wasm";

export { binary };
