// What the bridge uses of an environment. It imports nothing of Cortex, since an experiment may
// bring its own copy of the library.

/** The version of that interface. */
export const VERSION = 1;

/** The shape and type of an array. */
export interface Space {
  readonly shape: readonly number[];
  readonly dtype: "float32" | "uint8";
}

/** What `reset` gives, and with the optional fields what `step` gives. */
export interface Result {
  readonly observation: Record<string, Float32Array | Uint8Array>;
  readonly info: object;
  readonly reward?: number;
  readonly terminated?: boolean;
  readonly truncated?: boolean;
}

/** The live viewer. */
export interface Viewer extends AsyncDisposable {
  readonly url: string;
  show(): Promise<void>;
}

/** What `environment(…)` returns. */
export interface Environment {
  readonly version: number;
  readonly actionSpace: { readonly names: readonly string[] };
  readonly observationSpace: Readonly<Record<string, Space>>;
  readonly fps: number;
  reset(seed?: number, options?: Record<string, unknown>): Result;
  step(action: ArrayLike<number>): Result;
  render(): { readonly width: number; readonly height: number; readonly data: Uint8Array };
  watch(): Promise<Viewer>;
  clone(): Environment;
}

/** The environment that a file exports by default, or that its function makes of the arguments. */
export async function environmentOf(exported: unknown, args: object): Promise<Environment> {
  const names = Object.keys(args);
  if (typeof exported !== "function" && names.length > 0) {
    throw new TypeError(
      `The file takes no arguments, but was given ${names.join(", ")}. To take some, write ` +
        "`export default (options) => environment({ … })`.",
    );
  }
  const made = typeof exported === "function" ? await exported(args) : exported;
  if (typeof made?.version !== "number" || typeof made.reset !== "function") {
    throw new TypeError("The file must end in `export default environment({ … })`.");
  }
  if (made.version !== VERSION) {
    throw new Error(
      `Mismatched versions: the file imports a Cortex whose environments are of version ` +
        `${made.version}, and cortex_gym needs version ${VERSION}. Import "@cortex/cortex", or ` +
        "install cortex_gym from the python/ folder of the Cortex that the file imports.",
    );
  }
  return made;
}
