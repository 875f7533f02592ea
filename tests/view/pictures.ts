// Makes the pictures in docs/images. It needs Chromium and ffmpeg.

import { camera, dashboard, openRecorder, run, type State } from "../../mod.ts";
import { act, CUES, loadHand, senses } from "../../scripts/hand/story.ts";
import { sceneCamera } from "../../scripts/lib/film.ts";
import { studio } from "../../scripts/lib/studio.ts";
import { argsFor } from "../scripts/scripts.ts";
import { deno, ROOT } from "../tools.ts";
import { openBrowser } from "./browser.ts";
import { until } from "./watching.ts";

const pathOf = (name: string): string => `${ROOT}/docs/images/${name}`;

const PICTURES: Record<string, () => Promise<void>> = {
  async demo(): Promise<void> {
    const { code, stderr } = await deno(argsFor("demo.ts", "--out", pathOf("demo.png")));
    if (code !== 0) throw new Error(stderr);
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
    await page.screenshot({ path: pathOf("viewer.png") });
  },

  async hand(): Promise<void> {
    const setting = studio([await loadHand()]);
    const place = { position: [0.26, 0.2, 0.02], lookAt: [0, 0.04, -0.025] } as const;
    const scene = camera(sceneCamera(setting, { ...place, width: 440, height: 311 }));
    const EVERY = 3;
    await using recorder = await openRecorder(pathOf("hand.gif"), { fps: setting.fps / EVERY });
    const wanted = { ...senses, state: (state: State) => state };
    for (const frame of run(setting, { frames: CUES.end - 30, senses: wanted, act })) {
      if (frame.index % EVERY !== 0) continue;
      const { state, skin, sight } = frame.senses;
      const colors = sight.filter(({ channel }) => channel !== "label");
      const shown = { scene: scene(state), skin, sight: colors };
      await recorder.add(dashboard({ ...frame, senses: shown }, { title: "Hand" }));
    }
    await recorder.finish();
  },
};

for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(PICTURES)) await PICTURES[name]();
