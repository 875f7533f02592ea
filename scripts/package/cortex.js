#!/usr/bin/env node
// `npx cortex COMMAND`: runs one of the installed package's tools with the permissions it needs.

import process from "node:process";
import { fileURLToPath } from "node:url";
import { runDeno } from "./run_deno.js";

/** @type {Record<string, string[]>} */
const PERMISSIONS = {
  inspect: ["--allow-read", "--allow-write", "--allow-run=blender"],
  worker: ["--allow-read", "--allow-env", "--allow-net"],
};

const [command, ...args] = process.argv.slice(2);
if (Object.hasOwn(PERMISSIONS, command)) {
  const script = fileURLToPath(new URL(`../../dist/scripts/${command}.js`, import.meta.url));
  runDeno(["run", "--quiet", ...PERMISSIONS[command], script, ...args]);
} else {
  console.error(`Usage: cortex ${Object.keys(PERMISSIONS).join("|")} … (each takes --help)`);
  process.exitCode = command === "--help" ? 0 : 2;
}
