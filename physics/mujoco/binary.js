// JavaScript, because TypeScript cannot parse `import source`.
// @ts-self-types="./binary.d.ts"

import source binary from "npm:@mujoco/mujoco@4.1.0/mujoco.wasm";

export { binary };
