// Outside programs that some tests need.

/** The checkout's root folder, without a trailing slash. */
export const ROOT = import.meta.dirname.replace(/[\\/]tests$/, "");

/** Runs a program to its end, by default from the checkout's root. */
export async function exec(program, args, options = {}) {
  const { code, stdout, stderr } = await new Deno.Command(program, {
    args,
    cwd: ROOT,
    stdin: "null",
    ...options,
    env: { NO_COLOR: "1", ...options.env },
  }).output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** Runs Deno itself. */
export const deno = (args, options) => exec(Deno.execPath(), args, options);

/** Whether `program` starts and succeeds with these arguments. */
export function works(program, args = ["--version"]) {
  try {
    return new Deno.Command(program, { args, stdin: "null" }).outputSync().success;
  } catch {
    return false;
  }
}

/** Test options that skip a test whose tool is missing. In CI nothing is skipped. */
export const needs = (isPresent) => ({ ignore: !isPresent && !Deno.env.get("CI") });

/** A folder that is removed at the end of an `await using` block. */
export async function tempFolder() {
  const path = await Deno.makeTempDir({ prefix: "cortex-" });
  return { path, [Symbol.asyncDispose]: () => Deno.remove(path, { recursive: true }) };
}

/** Waits until `test` gives something truthy, and gives that. After `seconds` it fails, naming `what`. */
export async function poll(test, seconds, what) {
  for (const end = Date.now() + 1000 * seconds;;) {
    const result = await test();
    if (result) return result;
    if (Date.now() >= end) throw new Error(`Gave up waiting until ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}
