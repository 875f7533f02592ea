// The page's files are imported as text, so they travel with the module graph: by URL, in the
// tarball and from Deno's cache, with no read permission. They are JavaScript typed by JSDoc
// because `deno pack` renames a text import of a .ts file without shipping the new name.

import threeModule from "npm:three@0.187.0" with { type: "text" };
import orbitControls from "npm:three@0.187.0/examples/jsm/controls/OrbitControls.js" with {
  type: "text",
};
import { threeScene } from "../../model/scene/three_scene.ts";
import partViews from "../page/parts.js" with { type: "text" };
import arrows from "../page/arrows.js" with { type: "text" };
import connection from "../page/connection.js" with { type: "text" };
import dom from "../page/dom.js" with { type: "text" };
import grid from "../page/grid.js" with { type: "text" };
import index from "../page/index.html" with { type: "text" };
import keyboard from "../page/keyboard.js" with { type: "text" };
import main from "../page/main.js" with { type: "text" };
import overlays from "../page/overlays.js" with { type: "text" };
import panels from "../page/panels.js" with { type: "text" };
import sliders from "../page/sliders.js" with { type: "text" };
import speaker from "../page/speaker.js" with { type: "text" };
import viewport from "../page/viewport.js" with { type: "text" };
import style from "../page/style.css" with { type: "text" };
import three from "../page/three.js" with { type: "text" };
import transport from "../page/transport.js" with { type: "text" };

const SCRIPTS: Readonly<Record<string, string>> = {
  "/parts.js": partViews,
  "/arrows.js": arrows,
  "/connection.js": connection,
  "/dom.js": dom,
  "/grid.js": grid,
  "/keyboard.js": keyboard,
  "/main.js": main,
  "/overlays.js": overlays,
  "/panels.js": panels,
  "/sliders.js": sliders,
  "/speaker.js": speaker,
  "/viewport.js": viewport,
  "/transport.js": transport,
  "/three.js": three
    .replace(/from "npm:three@[\d.]+"/, 'from "/three.module.js"')
    .replace(/from "npm:three@[\d.]+\/.*\/OrbitControls.js"/, 'from "/OrbitControls.js"'),
  "/three.module.js": threeModule,
  "/OrbitControls.js": orbitControls.replace("from 'three'", "from '/three.module.js'"),
  "/model/scene/three_scene.ts": `export ${threeScene}`,
};

/** The half of three.js's bundle that its package does not export, so that it has no specifier. */
async function threeCore(): Promise<string> {
  const file = new URL("three.core.js", import.meta.resolve("npm:three@0.187.0"));
  return (await import(file.href, { with: { type: "text" } })).default;
}

/** The file that the page asks for by this path, if there is one. */
export async function asset(path: string): Promise<{ body: string; type: string } | undefined> {
  if (path === "/") return { body: index, type: "text/html" };
  if (path === "/style.css") return { body: style, type: "text/css" };
  const body = path === "/three.core.js" ? await threeCore() : SCRIPTS[path];
  return body === undefined ? undefined : { body, type: "text/javascript" };
}
