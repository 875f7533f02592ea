// A worm plays, and then names another worm's action in each picture of a video.

import { type Creature, openRecorder, phiSpace, type Vec3 } from "../../mod.ts";
import { UsageError, type Values } from "../lib/flags.ts";
import { clearProgress, progress } from "../lib/progress.ts";
import { script } from "../lib/script.ts";
import { loadExperience } from "../worm/experience.ts";
import { MATCHER_FLAG, OBSERVER_FLAGS, observerOf } from "../worm/observers.ts";
import { percent } from "../worm/report.ts";
import { train } from "../worm/training.ts";
import { seedsOf } from "../worm/trial.ts";
import { loadWorm } from "../worm/worm.ts";
import { film, type Footage, loadFootage } from "./footage.ts";
import { accuracyOf, median, MIN_FIT, read, type Result, resultOf } from "./reading.ts";
import { storyboard } from "./storyboard.ts";

/** Long enough for a round of every game. */
export const FILM_FRAMES = 960;

const FLAGS = {
  video: { type: "string", value: "FILE", help: "Any video that ffmpeg reads" },
  camera: {
    type: "string",
    value: "FILE",
    help: "The fixed camera that took it: CameraOptions as JSON",
  },
  background: { type: "string", value: "FILE", help: "A picture of the scene without the worm" },
  film: {
    type: "string",
    value: "X,Y,Z",
    help: "Film a worm instead, from here: metres to its side, up, and ahead, such as 8,3,2",
  },
  frames: {
    type: "integer",
    min: 1,
    help: `How many pictures (default all, or ${FILM_FRAMES} of a film)`,
  },
  ...OBSERVER_FLAGS,
  matcher: { ...MATCHER_FLAG, default: "path" },
  record: {
    type: "string",
    value: "FILE",
    help: "Record the video, the fitted body, the imagined skin and the label side by side",
  },
  json: { type: "boolean", help: "Print each picture's label, angles and fit as JSON" },
} as const;

function viewpointOf(text: string): Vec3 {
  const [x, y, z, ...more] = text.split(",").map((each) => each.trim() === "" ? NaN : Number(each));
  if (more.length === 0 && [x, y, z].every(Number.isFinite) && y > 0) return [x, y, z];
  throw new UsageError(
    `--film must be a place above the floor, such as 8,3,2, but is ${JSON.stringify(text)}.`,
  );
}

async function footageOf(worm: Creature, flags: Values<typeof FLAGS>): Promise<Footage> {
  const { video, camera, background } = flags;
  if (flags.film) {
    if (video || camera || background) {
      throw new UsageError("--film replaces --video, --camera and --background.");
    }
    return film(worm, seedsOf(flags.seed).watched, viewpointOf(flags.film));
  }
  if (!video) throw new UsageError("--camera and --background need --video.");
  if (!camera) {
    throw new UsageError("--video needs --camera, the file that says where it was taken from.");
  }
  return await loadFootage(video, camera, background);
}

/** A line for each stretch of one label, and the figures. */
function summary(results: readonly Result[], fps: number): string {
  const lines = results.flatMap(({ label }, i) =>
    label === results[i - 1]?.label ? [] : [`${(i / fps).toFixed(2).padStart(8)} s  ${label}`]
  );
  lines.push(
    "",
    `${results.length} pictures, median fit ${median(results.map(({ fit }) => fit)).toFixed(2)}`,
  );
  if (results[0].truth) {
    const { labelAccuracy, angleError } = accuracyOf(results);
    lines.push(
      `label accuracy ${percent(labelAccuracy)}, median angle error ${angleError.toFixed(3)} rad`,
    );
  }
  return lines.join("\n");
}

/** Runs the pipeline from pixels, as the command line asks. */
export function watchVideo(): Promise<void> {
  const about = "Trains a worm, which then names the action in each picture of a video of another.";
  return script({ about, flags: FLAGS }, async (flags) => {
    if (flags.experience && flags.training) {
      throw new UsageError("--experience replaces --training.");
    }
    const worm = await loadWorm(), footage = await footageOf(worm, flags), { fps } = footage;
    await using recorder = flags.record ? await openRecorder(flags.record, { fps }) : undefined;
    using board = recorder && storyboard(worm, footage.camera);
    const experience = phiSpace(
      flags.experience
        ? await loadExperience(flags.experience)
        : train(worm, flags.training ?? "play", seedsOf(flags.seed).training),
    );
    using imagine = observerOf(worm, experience, flags.matcher);
    const count = flags.frames ?? (flags.film ? FILM_FRAMES : Infinity), results: Result[] = [];
    using bar = progress("watching", count);
    for await (const reading of read(worm, experience, imagine, footage, count)) {
      bar.update(results.push(resultOf(reading)));
      await recorder?.add(board!.draw(reading));
    }
    await recorder?.finish();
    clearProgress();

    const [labels, angles, fits] = (["label", "angles", "fit"] as const).map((key) =>
      results.map((each) => each[key])
    );
    const accuracy = flags.film && accuracyOf(results);
    console.log(
      flags.json
        ? JSON.stringify({ fps, labels, angles, fits, ...accuracy })
        : summary(results, fps),
    );
    const lost = results.filter(({ fit }) => fit < MIN_FIT).length;
    if (lost > 0) console.error(`The worm was not found in ${lost} pictures, which are "unknown".`);
    if (recorder) console.error(`Wrote ${flags.record}`);
  });
}
