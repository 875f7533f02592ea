// Makes the pictures in this folder from the scripts themselves. It needs Chromium and ffmpeg.

import { argsFor, runScript } from "../../tests/scripts/scripts.ts";
import { exec, tempFolder } from "../../tests/tools.ts";
import { openBrowser } from "../../tests/view/browser.ts";
import { until } from "../../tests/view/watching.ts";

await using folder = await tempFolder();

async function succeed(running: ReturnType<typeof exec>): Promise<void> {
  const { code, stderr } = await running;
  if (code !== 0) throw new Error(stderr);
}

/** Writes `name` from a scratch file, through ffmpeg's `filters`, in a palette of few colours. */
function shrink(source: string, name: string, filters = "null", colors = 256): Promise<void> {
  const graph = `${filters},split[a][b];[a]palettegen=max_colors=${colors}[palette];` +
    "[b][palette]paletteuse=dither=none:diff_mode=rectangle";
  const args = ["-y", "-i", source, "-lavfi", graph, `${import.meta.dirname}/${name}`];
  return succeed(exec("ffmpeg", args, { cwd: folder.path }));
}

const PICTURES: Record<string, () => Promise<void>> = {
  async demo(): Promise<void> {
    await succeed(runScript(folder, "demo.ts", "--out", `${import.meta.dirname}/demo.png`));
  },

  async viewer(): Promise<void> {
    const args = argsFor("demo.ts", "--view");
    await using demo = new Deno.Command(Deno.execPath(), { args, stdout: "null", stderr: "piped" })
      .spawn();
    const { value } = await demo.stderr.pipeThrough(new TextDecoderStream()).getReader().read();
    await using browser = await openBrowser();
    const { page } = await browser.visit(value!.match(/http:\S+/)![0], {
      width: 1280,
      height: 790,
    });
    await page.selectOption("#speed", "0.25");
    await page.check("#feelers");
    await page.mouse.move(400, 400);
    await page.mouse.wheel(0, -500);
    await page.mouse.down({ button: "right" });
    await page.mouse.move(560, 410);
    await page.mouse.up({ button: "right" });
    await until(async () => parseFloat(await page.innerText("#time")) > 2.2);
    await page.screenshot({ path: `${import.meta.dirname}/viewer.png` });
  },

  async hand(): Promise<void> {
    await succeed(runScript(folder, "hand.ts", "--record", "hand.mp4"));
    await shrink("hand.mp4", "hand.gif", "fps=15,scale=720:-1:flags=lanczos", 96);
  },
};

for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(PICTURES)) await PICTURES[name]();
