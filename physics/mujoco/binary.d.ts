/** MuJoCo's compiled module. Given this, MuJoCo reads no file, and so needs no permission. */
export const binary: WebAssembly.Module;
