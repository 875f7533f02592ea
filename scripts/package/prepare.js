// npm runs this when it installs Cortex from git or packs it.

import { runDeno } from "./run_deno.js";

const permissions = ["--allow-read", "--allow-write", "--allow-run", "--allow-env"];
runDeno(["run", "--quiet", ...permissions, "scripts/package/build.ts"]);
