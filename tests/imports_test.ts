// Which folder may import which, as docs/architecture.md states it.
import { dirname, join, relative } from "node:path";
import { assert } from "./assert.ts";
import { ROOT } from "./tools.ts";

/** For each folder of the library, the others that it may import. */
const MAY_IMPORT = {
  model: [],
  physics: ["model"],
  senses: ["model", "physics"],
  loaders: ["model", "physics/mujoco/describe", "physics/engines.ts"],
  empath: ["model", "physics", "senses", "loaders/video.ts"],
  recording: ["model"],
  view: ["model", "physics", "senses", "recording/disk"],
  batch: ["model", "physics/engines.ts"],
  environment: ["model", "physics", "senses", "view"],
};

function* sourcesIn(folder) {
  for (const { name, isDirectory } of Deno.readDirSync(join(ROOT, folder))) {
    if (isDirectory) yield* sourcesIn(join(folder, name));
    else if (/\.[jt]s$/.test(name)) yield join(folder, name);
  }
}

/** What a file imports, types too: our files by their path from the root, and packages by name. */
function importsOf(file, { types = true } = {}) {
  const code = Deno.readTextFileSync(join(ROOT, file)).replace(/\/\*[^]*?\*\//g, "")
    .replace(/^(import|export) type [^;]*;/gm, (found) => types ? found : "");
  return Array.from(
    code.matchAll(/(?:\bfrom |\bimport\(\s*|^import )"(\.[^"]*|npm:[^"]*)"/gm),
    ([, target]) =>
      target.startsWith(".") ? relative(ROOT, join(ROOT, dirname(file), target)) : target,
  );
}

const folders = [...Deno.readDirSync(ROOT)].map(({ name }) => name).filter((name) =>
  name in MAY_IMPORT
);
const graph = new Map(
  [...folders, "scripts"].flatMap((folder) => [...sourcesIn(folder)]).map((
    file,
  ) => [file, importsOf(file)]),
);
const edges = [...graph].flatMap(([from, targets]) => targets.map((to) => ({ from, to })));
const isIn = (file, place) => file === place || file.startsWith(`${place}/`);
const broken = (isWrong) => edges.filter(isWrong).map(({ from, to }) => `${from} → ${to}`);

/** Every file that some files import, directly or not. */
function reachedFrom(files, within = graph) {
  const reached = new Set(files);
  for (const file of reached) for (const target of within.get(file) ?? []) reached.add(target);
  return [...reached];
}

Deno.test("each folder imports only the folders that it may", () => {
  assert.ok(
    edges.some(({ from, to }) => from === "physics/run.ts" && to === "physics/simulate.ts"),
  );
  assert.deepEqual(
    broken(({ from, to }) => {
      const [home] = from.split("/");
      if (home === "scripts" || to.startsWith("npm:") || to === "deps.ts") return false;
      return ![home, ...MAY_IMPORT[home]].some((place) => isIn(to, place));
    }),
    [],
  );
});

Deno.test("scripts import only the entry points and each other", () => {
  const { exports } = JSON.parse(Deno.readTextFileSync(`${ROOT}/deno.json`));
  const entries = Object.values(exports).map((path) => join(path));
  assert.deepEqual(
    broken(({ from, to }) =>
      isIn(from, "scripts") && !isIn(to, "scripts") && !entries.includes(to) && to !== "deno.json"
    ),
    [],
  );
});

Deno.test("each engine's package is imported by its own folder alone", () => {
  const all = [...edges, ...importsOf("deps.ts").map((to) => ({ from: "deps.ts", to }))];
  for (
    const [pattern, home] of [[/^npm:@dimforge/, "physics/rapier"], [
      /^npm:@mujoco/,
      "physics/mujoco",
    ]]
  ) {
    const importers = all.filter(({ to }) => pattern.test(to)).map(({ from }) => from);
    assert.ok(importers.length > 0);
    assert.deepEqual(importers.filter((file) => !isIn(file, home)), []);
  }
});

Deno.test("within physics, few files know that there are engines' folders", () => {
  // The list of engines, and the two that borrow Rapier's geometry when a creature is first met.
  const known = ["physics/engines.ts", "physics/solids.ts", "physics/excluded_pairs.ts"];
  for (const home of ["physics/rapier", "physics/mujoco"]) {
    assert.deepEqual(
      broken(({ from, to }) =>
        isIn(to, home) && !isIn(from, home) && !isIn(from, "loaders") && !known.includes(from)
      ),
      [],
    );
  }
});

Deno.test("senses and geometry reach no engine, even by way of other files", () => {
  const atRunTime = new Map(
    [...graph.keys()].map((file) => [file, importsOf(file, { types: false })]),
  );
  const starts = [...graph.keys()].filter((file) =>
    isIn(file, "senses") || isIn(file, "physics/geometry")
  );
  assert.deepEqual(
    reachedFrom(starts, atRunTime).filter((file) => /^physics\/(rapier|mujoco)\//.test(file)),
    [],
  );
});

Deno.test("no imports run in a circle", () => {
  const circular = [...graph].filter(([file, targets]) => reachedFrom(targets).includes(file));
  assert.deepEqual(circular.map(([file]) => file), []);
});
