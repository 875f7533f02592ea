// Where the pictures come from: a user's files, or a film of our own worm.

import {
  camera,
  type CameraOptions,
  type Creature,
  type Frame,
  type Image,
  loadImage,
  rotate,
  run,
  type State,
  streamVideo,
  type Vec3,
} from "../../mod.ts";
import { studio } from "../lib/studio.ts";
import { freePlay } from "../worm/free_play.ts";
import { type Label, labelOf, LOOK_BACK } from "../worm/predicates.ts";
import { type Feelings, senses, WORM } from "../worm/worm.ts";

const FILM_FPS = 30;
/** Where a film's camera looks, in the worm's frame: at the middle of all that it can reach. */
const TARGET: Vec3 = [0, 1.4, 0.7];

/** One picture. Of our own film, what the worm was really doing is known too. */
export interface Shot {
  readonly image: Image;
  readonly truth?: { readonly label: Label; readonly angles: readonly number[] };
}

/** Pictures from a fixed camera. */
export interface Footage {
  readonly camera: CameraOptions;
  readonly background?: Image;
  readonly fps: number;
  readonly shots: AsyncIterable<Shot> | Iterable<Shot>;
}

async function loadCamera(path: string): Promise<CameraOptions> {
  try {
    const options = JSON.parse(await Deno.readTextFile(path));
    camera(options);
    return options;
  } catch (cause) {
    throw new Error(
      `${path} cannot be read as a camera: ${(cause as Error).message} It must be JSON, such as ` +
        '{ "position": [8, 3, 2], "lookAt": [0, 1, 0], "fov": 0.7, "width": 320, "height": 240 }.',
      { cause },
    );
  }
}

/** A video, with the camera that took it and perhaps a picture of the empty scene. */
export async function loadFootage(
  video: string,
  view: string,
  background?: string,
): Promise<Footage> {
  const [options, { fps, frames }] = [await loadCamera(view), await streamVideo(video)];
  async function* shots(): AsyncGenerator<Shot> {
    for await (const image of frames) yield { image };
  }
  return {
    camera: options,
    background: background ? await loadImage(background) : undefined,
    fps,
    shots: shots(),
  };
}

/** Endless free play, seen from a `viewpoint` in the worm's frame: X to its side, Z ahead of it. */
export function film(worm: Creature, seed: number, viewpoint: Vec3): Footage {
  const { world, act } = freePlay(worm, seed);
  const { position, rotation } = world.bodies.find(({ name }) => name === WORM)!;
  const inWorld = (point: Vec3): Vec3 => {
    const [x, y, z] = rotate(rotation, point);
    return [position[0] + x, position[1] + y, position[2] + z];
  };
  const options = {
    position: inWorld(viewpoint),
    lookAt: inWorld(TARGET),
    fov: 0.7,
    width: 320,
    height: 240,
  };
  const photo = camera({ ...options, shadows: true, antialias: true });
  const picture = (state: State): Image | undefined =>
    state.index % (world.fps / FILM_FPS) === 0 ? photo(state) : undefined;
  function* shots(): Generator<Shot> {
    const felt: Frame<Feelings>[] = [];
    for (const frame of run(world, { senses: { ...senses, picture }, act })) {
      if (felt.push(frame) > LOOK_BACK) felt.shift();
      const { picture: image, joints } = frame.senses;
      if (image) {
        yield {
          image,
          truth: { label: labelOf(felt), angles: joints.map(({ roll }) => roll) },
        };
      }
    }
  }
  const [empty] = run(studio([]), { frames: 1, senses: { photo } });
  return { camera: options, background: empty.senses.photo, fps: FILM_FPS, shots: shots() };
}
