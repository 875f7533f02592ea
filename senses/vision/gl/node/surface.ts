// @ts-types="npm:@types/three@0.187.0"
import type * as Three from "npm:three@0.187.0";
import type { Load } from "./serve.ts";

/** three.js's renderer on a drawing buffer of gl. */
export interface Surface {
  readonly THREE: typeof Three;
  readonly renderer: Three.WebGLRenderer;
  /** Draws a picture and reads it back. Any fault of OpenGL's is thrown. */
  draw(scene: Three.Scene, camera: Three.Camera, size: [number, number], into: Uint8Array): void;
}

/** The little that we use of WebGL, whose types Deno lacks. */
interface Context extends Record<Uppercase<string>, number> {
  readonly drawingBufferWidth: number;
  readonly drawingBufferHeight: number;
  readonly texStorage2D?: unknown;
  getError(): number;
  getParameter(name: number): number;
  getShaderInfoLog(shader: unknown): string;
  getExtension(name: string): { resize(width: number, height: number): void };
  readPixels(...args: [...number[], Uint8Array]): void;
}

type CreateContext = (width: number, height: number, options: object) => Context | null;

/** Loads gl and three.js, which `packages` names with their versions, and opens a context. */
export async function openSurface(load: Load, packages: string): Promise<Surface> {
  const { env, platform, cwd } = await load<typeof import("node:process")>("node:process");
  const refusal = (message: string) => Object.assign(new Error(message), { name: "Refusal" });
  const install = `Run \`npm install ${packages}\` in "${cwd()}", or in a checkout of Cortex ` +
    "`deno task install:gl`.";
  const need = <Module>(name: string) =>
    load<Module>(name).catch(({ code, message }) => {
      const reason = code === "ERR_MODULE_NOT_FOUND" ? "is not installed" : `fails (${message})`;
      throw refusal(`needs the npm package "${name}", which ${reason}. ${install}`);
    });
  const { default: create } = await need<{ default: CreateContext }>("gl");
  const THREE = await need<typeof Three>("three");

  function open(): Context {
    const context = create(1, 1, { createWebGL2Context: true, premultipliedAlpha: false });
    if (context?.texStorage2D) return context;
    if (context) throw refusal(`needs WebGL 2, which this version of gl lacks. ${install}`);
    if (platform !== "linux") throw refusal("cannot open a WebGL 2 context on this machine.");
    const display = env.DISPLAY ? `cannot open the display "${env.DISPLAY}"` : "has no display";
    throw refusal(`${display}. Run under \`xvfb-run -a\`, with Mesa's drivers installed.`);
  }
  const gl = open();
  const canvas = { width: 1, height: 1, addEventListener() {}, removeEventListener() {} };
  const renderer = new THREE.WebGLRenderer({ canvas, context: gl } as object);
  renderer.debug.onShaderError = (_gl, _program, ...shaders) => {
    const logs = shaders.map((shader) => gl.getShaderInfoLog(shader));
    throw new Error(`a shader does not compile, as with too many lights. ${logs.join(" ")}`);
  };
  const largest = gl.getParameter(gl.MAX_RENDERBUFFER_SIZE);
  while (gl.getError() !== gl.NO_ERROR);

  const draw: Surface["draw"] = (scene, camera, [width, height], into) => {
    if (Math.max(width, height) > largest) {
      throw refusal(`cannot draw ${width} × ${height}: this driver's limit is ${largest}.`);
    }
    // The buffer only grows, so that eyes of several sizes can take turns cheaply.
    canvas.width = Math.max(width, gl.drawingBufferWidth);
    canvas.height = Math.max(height, gl.drawingBufferHeight);
    gl.getExtension("STACKGL_resize_drawingbuffer").resize(canvas.width, canvas.height);
    renderer.setViewport(0, 0, width, height);
    renderer.setScissor(0, 0, width, height);
    renderer.setScissorTest(true);
    renderer.render(scene, camera);
    // three.js would drop a shader with its last material, and compile it anew for the next.
    for (const program of renderer.info.programs!) program.usedTimes = Infinity;
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, into);
    const fault = gl.getError();
    if (fault !== gl.NO_ERROR) throw new Error(`OpenGL reports error 0x${fault.toString(16)}.`);
  };
  return { THREE, renderer, draw };
}
