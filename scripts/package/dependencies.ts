// `deno task update:package`: lists in package.json the npm packages that the source pins.

import { saveFile } from "../../mod.ts";

const ROOT = new URL("../../", import.meta.url);

/** What users never run. */
const NOT_SHIPPED = [
  /^(\.|(bench|dist|docs|fixtures|node_modules|out|python|tests)$)/,
  /^senses\/vision\/kernel\/(assembly|build\.ts)$/,
  /^view\/font\/generate\.ts$/,
];

const SPECIFIER = /"npm:(?!@types\/)(@?[^@"]+)@(\d[^/"]*)/g;

function* sourceFiles(folder = ""): Generator<string> {
  for (const { name, isDirectory } of Deno.readDirSync(new URL(folder, ROOT))) {
    const path = folder + name;
    if (NOT_SHIPPED.some((pattern) => pattern.test(path))) continue;
    if (isDirectory) yield* sourceFiles(`${path}/`);
    else if (/\.[jt]s$/.test(name)) yield path;
  }
}

/** The version of each npm package that the shipped source imports, sorted by name. */
export function pinnedVersions(): Record<string, string> {
  const versions = new Map<string, string>();
  for (const path of sourceFiles()) {
    const source = Deno.readTextFileSync(new URL(path, ROOT));
    for (const [, name, version] of source.matchAll(SPECIFIER)) {
      if ((versions.get(name) ?? version) !== version) {
        throw new Error(
          `${path} pins ${name} at ${version}, and another file at ${versions.get(name)}.`,
        );
      }
      versions.set(name, version);
    }
  }
  return Object.fromEntries([...versions].sort(([a], [b]) => a < b ? -1 : 1));
}

if (import.meta.main) {
  const path = new URL("package.json", ROOT);
  const manifest = { ...JSON.parse(Deno.readTextFileSync(path)), dependencies: pinnedVersions() };
  await saveFile(path, `${JSON.stringify(manifest, null, 2)}\n`);
}
