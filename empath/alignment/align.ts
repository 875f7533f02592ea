import * as check from "../../model/check.ts";
import type { Creature } from "../../model/creature/anatomy.ts";
import { seededRandom } from "../../model/math/random.ts";
import type { Pose } from "../../model/math/vector.ts";
import { checkImage, type Image } from "../../model/media/media.ts";
import type { PoseEntry, ProprioceptionEntry } from "../../model/scene/readings.ts";
import type { CameraOptions } from "../../senses/camera.ts";
import { checkExperience, type PhiSpace } from "../memory/phi_space.ts";
import { shrinkImage } from "./blobs.ts";
import { draw, figureOf } from "./figure.ts";
import { foreground } from "./foreground.ts";
import { type Lens, lensOf } from "./lens.ts";
import { priorOf } from "./prior.ts";
import { searcher } from "./search.ts";
import { tracker } from "./tracker.ts";

/** Larger pictures are shrunk by a whole factor. */
const MAX_PIXELS = 640 * 360;
/** With fewer pixels of evidence than this, the creature is not in the picture. */
const MIN_EVIDENCE = 20;
/** Colours are learnt only from a fit as good as this. */
const TRUSTED_FIT = 0.6;

/**
 * Options of `align`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { type AlignOptions, drawPicture } from "@cortex/cortex";
 *
 * const beforeAWall: AlignOptions = { background: drawPicture(320, 240, [], "white") };
 * assert.equal(beforeAWall.background?.width, 320);
 * ```
 */
export interface AlignOptions {
  /** The scene without the creature. Without it, the creature is told by its own colours. */
  readonly background?: Image;
  /**
   * What such a creature has done, which makes those postures likely. If one of its senses is
   * `pose`, it also tells how the root is carried, and where the floor is.
   */
  readonly experience?: PhiSpace<unknown>;
  /** Pictures a second. Default 30. */
  readonly fps?: number;
}

/**
 * A creature as it was found in one picture.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import type { Alignment } from "@cortex/cortex";
 *
 * const isFound = ({ fit }: Pick<Alignment, "fit">) => fit > 0.6;
 * assert.ok(!isFound({ fit: 0 }));
 * ```
 */
export interface Alignment {
  /** Where the root part is in the world. */
  readonly pose: Pose;
  /** What `proprioception` would read. */
  readonly joints: ProprioceptionEntry[];
  /** What `pose` would read. */
  readonly parts: PoseEntry[];
  /**
   * The overlap of the fitted silhouette and the seen one, over their union: 1 is perfect. At 0
   * nothing was seen, and the rest is as it last was.
   */
  readonly fit: number;
}

function checkSize(what: string, image: Image, { width, height }: Lens): Image {
  checkImage(what, image);
  if (image.width === width && image.height === height) return image;
  throw new RangeError(
    `${what} is ${image.width} × ${image.height} pixels, but the camera is ${width} × ${height}. ` +
      "Give the camera the width and height of the pictures that it took.",
  );
}

/**
 * Starts to find a creature in the pictures of a fixed camera, by rendering it and comparing. Give
 * the resulting function one picture after another. It needs no starting pose, and
 * finds the creature again if it loses it.
 *
 * @throws If the camera follows a body, or a picture is not of the camera's size.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { align, body, camera, floor, loadCreature, run, world } from "@cortex/cortex";
 *
 * const worm = await loadCreature("fixtures/worm/worm.glb");
 * const view = { position: [7, 3, 2], width: 160, height: 120 } as const;
 * const senses = { photo: camera(view) };
 * const [empty] = run(world([floor()]), { frames: 1, senses });
 * const [taken] = run(world([floor(), body(worm)]), { frames: 1, senses });
 *
 * const find = align(worm, view, { background: empty.senses.photo });
 * const { pose, joints, fit } = find(taken.senses.photo);
 * assert.ok(fit > 0.9 && Math.abs(pose.position[2] - 2.04) < 0.1);
 * assert.ok(joints.every(({ roll }) => Math.abs(roll) < 0.1));
 * ```
 */
export function align(
  creature: Creature,
  camera: CameraOptions,
  options: AlignOptions = {},
): (image: Image) => Alignment {
  if (!Array.isArray(creature?.parts)) {
    throw check.invalid("The creature to align", "a creature, not a body", creature);
  }
  check.knownOptions("align", options, ["background", "experience", "fps"]);
  const whole = lensOf(camera);
  if (camera.follow !== undefined) {
    throw new TypeError(
      "align needs a fixed camera. Give it `position` and `lookAt`, not `follow`.",
    );
  }
  const shrink = Math.ceil(Math.sqrt(whole.width * whole.height / MAX_PIXELS));
  const lens = lensOf(camera, shrink);
  const prepare = (what: string, image: Image): Image =>
    shrinkImage(checkSize(what, image, whole), shrink);
  const { background, experience } = options;
  const seconds = 1 / check.positive("The fps of align", options.fps ?? 30);
  const figure = figureOf(creature), { skeleton } = figure;
  const prior = priorOf(creature, figure, experience && checkExperience(experience, creature));
  const pixels = foreground(
    lens.width * lens.height,
    figure.shapes.map(({ color }) => color),
    background && prepare("The background", background),
  );
  const random = seededRandom(1), track = tracker(searcher(camera, shrink, random), random);
  let last = prior.examples[0];

  return (image) => {
    const evidence = pixels.judge(prepare("The picture", image));
    const isEmpty = evidence.total < MIN_EVIDENCE;
    const found = isEmpty ? undefined : track({ figure, lens, prior, evidence }, seconds);
    if (found && found.fit > TRUSTED_FIT) pixels.learn(draw(figure, lens, found).label);
    const { root, values } = last = found ?? last;
    const poses = skeleton.poses(root, values);
    return {
      pose: { position: root.position, rotation: root.rotation },
      joints: skeleton.reading(poses),
      parts: creature.parts.map(({ name }, i) => ({ ...poses[i], name })),
      fit: found?.fit ?? 0,
    };
  };
}
