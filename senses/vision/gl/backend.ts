import * as check from "../../../model/check.ts";
import { creature } from "../../../model/creature/creature.ts";
import { cameraShot } from "../../camera.ts";
import type { Backend, Samples, Shot } from "../backend.ts";
import { partsOf, type Scene, sceneOf } from "../scene.ts";
import { startChild } from "./child.ts";
import { painterSource } from "./program.ts";
import { requester } from "./request.ts";

/**
 * Options of `glBackend`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { glBackend, type GlBackendOptions } from "@cortex/cortex/gl";
 *
 * const options: GlBackendOptions = { shading: "standard", mipmaps: true, timeout: 0 };
 * assert.throws(() => glBackend(options), /timeout/);
 * ```
 */
export interface GlBackendOptions {
  /** `"standard"` shows roughness and metalness. Default `"lambert"`, matte as on the CPU. */
  readonly shading?: "lambert" | "standard";
  /** Smooths textures that are far away, for every eye and camera. Default false. */
  readonly mipmaps?: boolean;
  /** Where Node starts to look for the packages `gl` and `three`. Default the current folder. */
  readonly folder?: string;
  /** The program to run. Default `"node"`. */
  readonly node?: string;
  /** The seconds that one picture may take. Default 60. */
  readonly timeout?: number;
}

/**
 * A back end with a Node process of its own, which any number of eyes and cameras may share.
 *
 * @example
 * ```ts
 * import { camera } from "@cortex/cortex";
 * import type { GlBackend } from "@cortex/cortex/gl";
 *
 * const portrait = (backend: GlBackend) => camera({ backend, width: 480, height: 640 });
 * ```
 */
export interface GlBackend extends Backend, Disposable {
  /** Ends the process. `using` calls it, and the end of the program does as much. */
  close(): void;
}

const DEFAULTS: Required<GlBackendOptions> = {
  shading: "lambert",
  mipmaps: false,
  folder: ".",
  node: "node",
  timeout: 60,
};
const SHADINGS = ["lambert", "standard"];

/** Picks out each sensor's pixel from one of the pictures, whose bottom row comes first. */
function gather(pictures: Uint8Array, pass: number, { grid }: Shot): Int32Array {
  const { width, height, xs, ys } = grid, values = new Int32Array(xs.length);
  const pixels = new Int32Array(pictures.buffer, 4 * pass * width * height, width * height);
  for (let s = 0; s < xs.length; s++) values[s] = pixels[(height - 1 - ys[s]) * width + xs[s]];
  return values;
}

/** Some drivers accept every call and draw nothing. */
function checkDraws(draw: (scene: Scene, shot: Shot) => Samples): void {
  const parts = partsOf(creature({ parts: [{ name: "box", box: [1, 1, 1], emissive: "red" }] }));
  const poses = [0, 0, 0, 0, 0, 0, 1];
  const scene: Scene = { parts, poses, stride: poses.length, lights: [], background: [0, 0, 1] };
  const { color } = draw(scene, cameraShot({ position: [0, 0, 3], width: 5, height: 1 }));
  const [blueOfSky, redOfBox] = [color[0] >> 16 & 255, color[2] & 255];
  if (blueOfSky > 200 && redOfBox > 200) return;
  throw new Error(
    "The gl back end cannot use this machine's OpenGL driver, which got a trial picture wrong. " +
      "On Linux, set LIBGL_ALWAYS_SOFTWARE=1 to use Mesa's.",
  );
}

/**
 * Starts a back end that draws with three.js's `WebGLRenderer`. It needs `--allow-run=node`.
 *
 * @throws With the remedy, if Node or gl is missing or there is no display.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { camera, run, type World } from "@cortex/cortex";
 * import { glBackend } from "@cortex/cortex/gl";
 *
 * function photograph(world: World) {
 *   using backend = glBackend({ shading: "standard" });
 *   const [{ senses }] = run(world, { frames: 1, senses: { photo: camera({ backend }) } });
 *   return senses.photo;
 * }
 *
 * assert.throws(() => glBackend({ node: "no-such-program" }), /cannot start/);
 * ```
 */
export function glBackend(options: GlBackendOptions = {}): GlBackend {
  check.knownOptions("glBackend", options, Object.keys(DEFAULTS));
  const shading = options.shading ?? DEFAULTS.shading;
  if (!SHADINGS.includes(shading)) {
    throw check.unknownName("glBackend", "shading", shading, SHADINGS);
  }
  const mipmaps = check.flag("`mipmaps`", options.mipmaps ?? DEFAULTS.mipmaps);
  const { ask, close } = startChild(painterSource({ shading, mipmaps }), {
    folder: check.name("`folder`", options.folder ?? DEFAULTS.folder),
    node: check.name("`node`", options.node ?? DEFAULTS.node),
    timeout: check.positive("`timeout`", options.timeout ?? DEFAULTS.timeout),
  });
  const requestFor = requester();

  function draw(scene: Scene, shot: Shot): Samples {
    if (shot.mipmaps && !mipmaps) {
      throw new Error(
        "This gl back end has no mipmaps. Start it with glBackend({ mipmaps: true }).",
      );
    }
    const request = requestFor(scene, shot), { passes } = request;
    const pictures = ask(request, 4 * shot.grid.width * shot.grid.height * passes.length);
    const bits = (pass: keyof Samples): Int32Array =>
      shot.wants[pass] ? gather(pictures, passes.indexOf(pass), shot) : new Int32Array(0);
    const color = bits("color"), depth = new Float32Array(bits("depth").buffer);
    for (let s = 0; s < color.length; s++) color[s] |= 255 << 24;
    for (let s = 0; s < depth.length; s++) depth[s] ||= Infinity;
    return { color, depth, label: new Float32Array(bits("label").buffer) };
  }

  try {
    checkDraws(draw);
  } catch (error) {
    close();
    throw error;
  }
  return { render: (state, shot) => draw(sceneOf(state), shot), close, [Symbol.dispose]: close };
}
