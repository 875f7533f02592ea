import { type Body, drawPicture, floor, type World, world } from "../../mod.ts";

/** Two squares by two, each of 1 m on a floor. They are close in shade so as not to shimmer. */
const TILES = drawPicture(512, 512, [
  { type: "rect", x: 0, y: 0, width: 256, height: 256, color: "#b4bdca" },
  { type: "rect", x: 256, y: 256, width: 256, height: 256, color: "#b4bdca" },
], "#c2cad5");
const GROUND = floor({ color: "white", texture: TILES });

/** A world to be looked at: the bodies on a tiled floor, which shows motion, under a pale sky. */
export function studio(bodies: readonly Body[], options?: Parameters<typeof world>[1]): World {
  return world([GROUND, ...bodies], { background: "#b4d3f2", ...options });
}
