/** A library's compiled WebAssembly. */
export const binary: WebAssembly.Module;
