import { threeScene, type ThreeStyle } from "../../../model/scene/three_scene.ts";
import { lamps } from "./node/lamps.ts";
import { painter } from "./node/painter.ts";
import { replica } from "./node/replica.ts";
import { shadowed } from "./node/shadowed.ts";
import { openSurface } from "./node/surface.ts";

/** What Node needs. These are no imports, since `deno pack` would make every user build gl. */
export const PACKAGES: readonly string[] = ["gl@9.0.0-rc.10", "three@0.187.0"];

/** The source of the answerer, as `startChild` takes it, that draws a `Request`. */
export function painterSource(style: ThreeStyle): string {
  return `async (load) => {
    const surface = await (${openSurface})(load, ${JSON.stringify(PACKAGES.join(" "))});
    const convert = (${threeScene})(surface.THREE, ${JSON.stringify(style)});
    const make = { replica: ${replica}, lamps: ${lamps}, shadowed: ${shadowed} };
    return (${painter})(surface, convert, make);
  }`;
}
