// @ts-check
// The server points these two specifiers at its own copy of three.js.

// @ts-types="npm:@types/three@0.187.0"
export * as THREE from "npm:three@0.187.0";
// @ts-types="npm:@types/three@0.187.0/examples/jsm/controls/OrbitControls.d.ts"
export { OrbitControls } from "npm:three@0.187.0/examples/jsm/controls/OrbitControls.js";
