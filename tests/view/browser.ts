// Drives a real browser, for tests and for the screenshot in the docs.
import { loadImage } from "../../mod.ts";
import { needs } from "../tools.ts";

const isFile = (path) => {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
};

const executablePath = Deno.env.get("CHROMIUM") ??
  Deno.env.get("PATH").split(":").map((folder) => `${folder}/chromium`).find(isFile);

/** Test options that skip a test if there is no Chromium on the PATH or in $CHROMIUM. */
export const needsChromium = needs(executablePath !== undefined);

/** Starts headless Chromium with software WebGL. It closes at the end of an `await using` block. */
export async function openBrowser() {
  // Otherwise Playwright looks in /proc for WSL as it loads, for which Deno wants --allow-all.
  Deno.env.set("__IS_WSL_TEST__", "1");
  const { chromium } = await import("npm:playwright-core@1.66.1");
  const browser = await chromium.launch({
    executablePath,
    args: [
      ...["--disable-background-networking", "--disable-component-update", "--disable-sync"],
      ...["--disable-quic", "--no-first-run"],
      ...["--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
    ],
  });
  return {
    /** Opens a page. `problems` collects its errors, and any request that leaves its origin. */
    async visit(url, viewport = { width: 1040, height: 560 }) {
      const page = await browser.newPage({ viewport });
      const problems = [];
      page.on("pageerror", (error) => problems.push(error.message));
      page.on("console", (line) => line.type() === "error" && problems.push(line.text()));
      page.on("request", (request) => {
        if (!request.url().startsWith(url)) problems.push(`fetched ${request.url()}`);
      });
      await page.goto(url);
      return { page, problems };
    },
    [Symbol.asyncDispose]: () => browser.close(),
  };
}

/** The 3D scene as the browser shows it, without the controls that lie over it. */
export async function sceneOf(page) {
  const box = await page.locator("#scene").boundingBox();
  const clip = { ...box, y: box.y + 45, height: box.height - 45 };
  return await loadImage(`data:image/png;base64,${(await page.screenshot({ clip })).toBase64()}`);
}

/** The pixels of the panel named "skin", as text. */
export const skinPanel = (page) =>
  page.getByRole("img", { name: "skin" }).evaluate((canvas) => canvas.toDataURL());
