import { deno, ROOT } from "../tools.ts";

const ALLOW = ["read", "write", "env", "run=ffmpeg", "net=127.0.0.1"].map((it) => `--allow-${it}`);

/** Deno's arguments for one of the scripts. */
export const argsFor = (
  name,
  ...flags
) => ["run", "--quiet", "--no-prompt", ...ALLOW, `${ROOT}/scripts/${name}`, ...flags];

/** Runs a script to its end, in a folder that takes whatever it writes. */
export const runScript = (folder, name, ...flags) =>
  deno(argsFor(name, ...flags), { cwd: folder.path });
