// Finds the files that a URDF names, by a path or by `package://`.

import { delimiter, join } from "node:path";
import { unescape } from "node:querystring";
import * as check from "../../model/check.ts";
import { messageOf } from "../errors.ts";
import { findReference, places, plainPath } from "../references.ts";
import { locate, type Location } from "../source.ts";
import type { Packages } from "./options.ts";
import { workspacePackages } from "./workspace.ts";

/** Finds what `reference` means in the file at `from`. The error says where it was sought. */
export type FileFinder = (
  from: Location,
  reference: string,
) => Promise<{ location: Location; bytes: Uint8Array }>;

/** Xacro's `file://$(find name)` gives the form with two schemes. */
const IN_PACKAGE = /^(?:file:\/\/)?(?:package|model):\/+([^/]+)\/*(.*)$/i;

/** An environment variable, if Deno allows that. A model on the network learns of none. */
export function environmentOf(model: Location): (name: string) => string | undefined {
  return (variable) =>
    typeof model === "string" && /^\w+$/.test(variable) &&
      Deno.permissions.querySync({ name: "env", variable }).state === "granted"
      ? Deno.env.get(variable)
      : undefined;
}

function inside(folder: Location, path: string): Location {
  if (typeof folder === "string") return join(folder, path);
  const base = new URL(folder);
  base.pathname = base.pathname.replace(/\/?$/, "/");
  return new URL(path.split("/").map(encodeURIComponent).join("/"), base);
}

/** The option as folders by name, and folders that hold packages. */
function parsePackages(packages: Packages): { named: Map<string, Location>; roots: Location[] } {
  const folder = (value: unknown): Location => {
    if (value instanceof URL || value && typeof value === "string") return locate(value);
    throw check.invalid('Each folder of the option "packages"', "a path or a URL", value);
  };
  if (
    typeof packages !== "object" || !packages || packages instanceof URL || Array.isArray(packages)
  ) {
    return { named: new Map(), roots: [packages].flat().map(folder) };
  }
  const named = new Map(Object.entries(packages).map(([name, value]) => [name, folder(value)]));
  return { named, roots: [] };
}

/** The finder for the model at `model`. */
export function fileFinder(
  model: Location,
  packages: Packages = [],
  warn: (message: string) => void,
): FileFinder {
  const { named, roots } = parsePackages(packages);
  if (
    typeof model !== "string" && [...named.values(), ...roots].some((f) => typeof f === "string")
  ) {
    throw new Error('A model loaded by URL may not read local files. Give "packages" as URLs.');
  }
  const listed = (variable: string): string[] =>
    environmentOf(model)(variable)?.split(delimiter).filter(Boolean) ?? [];
  const installed = [
    ...listed("ROS_PACKAGE_PATH"),
    ...listed("AMENT_PREFIX_PATH").map((prefix) => join(prefix, "share")),
  ];
  let workspace: Promise<Map<string, string>> | undefined;

  async function candidates(name: string, path: string): Promise<Location[]> {
    if (named.has(name)) return [inside(named.get(name)!, path)];
    const whole = `${name}/${path}`;
    const neighbour = typeof model === "string" &&
      (await (workspace ??= workspacePackages(model))).get(name);
    return [
      ...roots.flatMap((root) => [inside(root, whole), inside(root, path)]),
      ...neighbour ? [join(neighbour, path)] : [],
      ...places(model, whole),
      ...installed.map((root) => join(root, whole)),
      // The package's folder may have been renamed, as an unpacked archive's is.
      ...places(model, path),
    ];
  }

  return async (from, reference) => {
    const [, name, path] = IN_PACKAGE.exec(plainPath(reference)) ?? [];
    if (name === undefined) return findReference(from, reference, warn);
    if (typeof from !== "string" && typeof model === "string" && !named.has(name)) {
      return findReference(from, `${name}/${path}`, warn);
    }
    try {
      // It is a URL, so a space may be %20. But many tools write the name as it is on disk.
      const spellings = [...new Set([path, unescape(path)])];
      const proper = await Promise.all(spellings.map((each) => candidates(name, each)));
      const found = await findReference(model, `${name}/${path}`, warn, proper.flat());
      const [own] = (await workspace) ?? [];
      if (own && own[0] !== name && found.location === join(own[1], path)) {
        warn(`There is no package "${name}", so "${path}" is taken from "${own[0]}".`);
      }
      return found;
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
      const remedy = `Or say where the package is: { packages: { "${name}": "its folder" } }.`;
      throw new Deno.errors.NotFound(`${messageOf(error)} ${remedy}`);
    }
  };
}
