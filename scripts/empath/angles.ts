// A worm plays, and then tells what another worm feels from its joint angles alone.

import { phiSpace, saveImage, saveRecording } from "../../mod.ts";
import { UsageError } from "../lib/flags.ts";
import { checkPicturePath } from "../lib/picture_path.ts";
import { simulationScript } from "../lib/simulation.ts";
import { byHand } from "../worm/by_hand.ts";
import { loadExperience } from "../worm/experience.ts";
import { freePlay } from "../worm/free_play.ts";
import { MATCHER_FLAG, OBSERVER_FLAGS, observerOf } from "../worm/observers.ts";
import { summary, timeline } from "../worm/report.ts";
import { train, trainByHand } from "../worm/training.ts";
import { seedsOf, trial, WATCHED_FRAMES } from "../worm/trial.ts";
import { loadWorm, senses, sideView } from "../worm/worm.ts";

/** Runs the trial on joint angles, as the command line asks. */
export const watchAngles = (): Promise<void> =>
  simulationScript({
    about:
      "Trains a worm, which then names a second worm's actions from its joint angles alone.\n" +
      "--frames counts the frames watched. With --view you train it, by the keys.\n" +
      "To watch pixels, give --video FILE --camera FILE --background FILE, or --film X,Y,Z.\n" +
      "--video --help lists the flags for that.",
    frames: WATCHED_FRAMES,
    flags: {
      ...OBSERVER_FLAGS,
      matcher: {
        ...MATCHER_FLAG,
        help: `${MATCHER_FLAG.help} (default imitate, or path with --noise)`,
      },
      noise: {
        type: "number",
        min: 0,
        default: 0,
        help: "Radians of noise on each observed angle",
      },
      "save-experience": {
        type: "string",
        value: "FILE",
        help: "Save the training as a .npz file",
      },
      out: {
        type: "string",
        value: "FILE",
        default: "out/empath.png",
        help: "The timeline picture",
      },
      json: { type: "boolean", help: "Print the figures as JSON" },
    },
  }, async (flags, show) => {
    const { seed, noise, experience, out } = flags;
    // Noise hides the accelerations that simulation reads effort from.
    const matcher = flags.matcher ?? (noise > 0 ? "path" : "imitate");
    if (experience && flags.training) throw new UsageError("--experience replaces --training.");
    await checkPicturePath("out", out);
    const isSteered = flags.view || flags.replay !== undefined;
    const training = experience ? "file" : flags.training ?? (isSteered ? "hand" : "play");
    const seeds = seedsOf(seed);
    const worm = await loadWorm();

    const lived = training === "file"
      ? await loadExperience(experience!)
      : training === "hand"
      ? await trainByHand(worm, seeds.training, flags.frames, show)
      : train(worm, training, seeds.training);
    if (flags["save-experience"]) await saveRecording(flags["save-experience"], lived);

    using imagine = observerOf(worm, phiSpace(lived), matcher);
    const { watch, verdicts, outcome } = trial(imagine, { noise, seed: seeds.noise });
    const { world, isOver, ...steering } = isSteered
      ? byHand(worm, seeds.watched, true)
      : { ...freePlay(worm, seeds.watched), isOver: () => false };
    const watched = show(world, {
      ...steering,
      senses,
      title: "EMPATH",
      camera: sideView(world),
      caption() {
        const { felt, imagined } = verdicts[verdicts.length - 1];
        return `EMPATH says: ${imagined.label}. The worm feels: ${felt.label}.`;
      },
    });
    for await (const frame of watched) {
      watch(frame);
      if (isOver()) break;
    }

    const figures = outcome();
    const frames = { trainingFrames: lived.length, watchedFrames: verdicts.length };
    console.log(
      flags.json
        ? JSON.stringify({ seed, training, matcher, noise, ...frames, ...figures, timeline: out })
        : `Trained on ${lived.length} frames, and watched ${verdicts.length}.\n\n${
          summary(figures)
        }`,
    );
    await saveImage(out, timeline(verdicts, figures));
    console.error(`Wrote ${out}`);
  });
