type Receiver = (instance: WebAssembly.Instance, module: WebAssembly.Module) => void;

/**
 * Starts an Emscripten library on WebAssembly that was imported with `import source`. Left to
 * itself it would read that file from Deno's cache, which needs `--allow-read`. Each call has
 * memory of its own, which goes when the result does.
 */
export function instantiate<Library>(
  factory: unknown,
  compiled: WebAssembly.Module,
): Promise<Library> {
  return (factory as (options: object) => Promise<Library>)({
    instantiateWasm(imports: WebAssembly.Imports, receive: Receiver): WebAssembly.Exports {
      const instance = new WebAssembly.Instance(compiled, imports);
      receive(instance, compiled);
      return instance.exports;
    },
  });
}
