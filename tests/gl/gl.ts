import { glBackend } from "../../gl.ts";
import { needs, ROOT } from "../tools.ts";

/** A back end that finds gl in the checkout, wherever the tests were started. */
export const openGl = (options) => glBackend({ folder: ROOT, ...options });

function isPresent() {
  try {
    openGl().close();
    return true;
  } catch (error) {
    // Any other failure is for the tests to show.
    return !/cannot start|needs the npm package|display/.test(error.message);
  }
}

/** These tests need `deno task install:gl` and a display, such as that of `xvfb-run -a`. */
export const needsGl = needs(Deno.env.get("CI") || isPresent());
