// `deno task install:gl`: installs and builds gl in ./node_modules, unless it is there already.

import { PACKAGES } from "./program.ts";

function node(expression: string): string | undefined {
  const { success, stdout } = new Deno.Command("node", { args: ["-p", expression] }).outputSync();
  return success ? new TextDecoder().decode(stdout).trim() : undefined;
}

function npm(args: string[]): void {
  const { success, stderr } = new Deno.Command("npm", { args }).outputSync();
  if (success) return;
  console.error(new TextDecoder().decode(stderr));
  console.error(
    "error: Cannot install gl. On Debian it builds with: apt-get install g++ make python3 " +
      "python-is-python3 pkg-config libxi-dev libglu1-mesa-dev libglew-dev",
  );
  Deno.exit(1);
}

const installed = node(`require("gl"), ["gl", "three"].map((name) =>
  name + "@" + require("./node_modules/" + name + "/package.json").version).join()`);

if (installed !== PACKAGES.join()) {
  console.log("Building gl, which takes about half a minute.");
  // Most builds of Node come with its headers, which node-gyp would otherwise download.
  const home = node(`const home = path.join(process.execPath, "../..");
    fs.accessSync(path.join(home, "include/node/node.h")), home`);
  // gl's own install script would first look for a binary outside the registry.
  const quietly = ["--no-save", "--no-package-lock", "--no-audit", "--no-fund", "--ignore-scripts"];
  npm(["install", "--prefix", ".", ...quietly, ...PACKAGES]);
  const headers = home ? [`--nodedir=${home}`] : [];
  const build = ["node-gyp", "rebuild", "--directory=node_modules/gl", "--jobs=max"];
  npm(["exec", "--prefix", ".", "--no", "--", ...build, ...headers]);
}
console.log(`${PACKAGES.join(" and ")} are in node_modules.`);
