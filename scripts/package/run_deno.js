// Starts Deno from Node, for the two things that npm runs: the build and the `cortex` command.

import { spawn, spawnSync } from "node:child_process";
import process from "node:process";

/** The release that Cortex is tested on. */
const VERSION = "2.9.6";

/** Whether the PATH has that release of Deno or a later one. */
function hasDeno() {
  const { stdout } = spawnSync("deno", ["--version"], { encoding: "utf8" });
  const [, found] = /^deno (\S+)/.exec(stdout ?? "") ?? [];
  return found !== undefined && found.localeCompare(VERSION, "en", { numeric: true }) >= 0;
}

/**
 * Runs Deno and ends with its status. Where it is missing or too old, npx fetches it.
 *
 * @param {string[]} args
 */
export function runDeno(args) {
  const [program, ...first] = hasDeno() ? ["deno"] : ["npx", "--yes", `deno@${VERSION}`];
  const child = spawn(program, [...first, ...args], { stdio: "inherit" });
  // A terminal sends Ctrl-C to the child itself, which may need time to finish its work.
  process.on("SIGINT", () => {});
  process.on("SIGTERM", () => child.kill("SIGTERM"));
  child.on("exit", (code) => process.exit(code ?? 1));
  child.on("error", ({ message }) => {
    console.error(`Cortex needs Deno ${VERSION} or later (${message}). See https://deno.com.`);
    process.exit(1);
  });
}
