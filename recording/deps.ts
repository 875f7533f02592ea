/** Inflates a piece at a time without waiting, which `node:zlib` cannot. */
export const importPako = (): Promise<typeof import("npm:pako@3.0.3")> => import("npm:pako@3.0.3");
