import * as check from "../model/check.ts";
import { checkImage, type Image } from "../model/media/media.ts";
import type { Frame } from "../model/scene/readings.ts";
import type { World } from "../model/scene/scene.ts";
import { body } from "../physics/body.ts";
import { simulate } from "../physics/simulate.ts";
import type { State } from "../physics/state.ts";
import { world } from "../physics/world.ts";
import { camera } from "../senses/camera.ts";
import { dashboard } from "./dashboard.ts";
import { moved } from "./draw/marks.ts";
import { drawPicture } from "./draw/picture.ts";
import { THEME } from "./draw/theme.ts";
import { type Known, recognise } from "./kind.ts";
import { overviewOf } from "./overview.ts";
import { panelAs } from "./panels/panel.ts";
import { displayable } from "./png.ts";

/**
 * Options of `view` and of the function for each sense.
 *
 * @example
 * ```ts
 * import type { ViewOptions } from "@cortex/cortex";
 *
 * const small: ViewOptions = { width: 320, packed: true };
 * ```
 */
export interface ViewOptions {
  /** In pixels; the height follows. Default 640. An image or a frame keeps its own size. */
  readonly width?: number;
  /** Draws skins and retinas by their compact `topology`, not as painted. Default false. */
  readonly packed?: boolean;
}

const MARGIN = 12;

/**
 * A picture of almost anything: a reading as its sense's panel, a frame as a dashboard, a
 * creature, body, world or state through a camera, a sound as a waveform, and other values as text.
 * In a Deno Jupyter notebook the picture displays inline.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadCreature, view } from "@cortex/cortex";
 *
 * const picture = view(await loadCreature("fixtures/worm/worm.glb"), { width: 160 });
 * assert.equal(picture.width, 160);
 * ```
 */
export function view(anything: unknown, options: ViewOptions = {}): Image {
  return viewKnown(recognise(anything), options);
}

/** The picture of a value whose kind is known. */
export function viewKnown(known: Known, options: ViewOptions = {}): Image {
  check.knownOptions("view", options, ["width", "packed"]);
  const width = check.whole("The width of a view", options.width ?? 640, 120, 8192);
  const { kind, value } = known;
  const backdrop = { background: THEME.card };
  switch (kind) {
    case "image":
      return displayable({ ...checkImage("What view shows", value) });
    case "frame":
      return dashboard(value as Frame<object>, { packed: options.packed });
    case "creature":
      return renderOverview(world([body(value)], backdrop), width);
    case "body":
      return renderOverview(world([value], backdrop), width);
    case "world":
      return renderOverview(value, width);
    case "state":
      return photograph(value, width);
  }
  const { height, marks } = panelAs(known, width - 2 * MARGIN, options.packed);
  return drawPicture(width, height + 2 * MARGIN, moved(marks, MARGIN, MARGIN), THEME.card);
}

function renderOverview(subject: World, width: number): Image {
  using simulation = simulate(subject);
  return photograph(simulation.state, width);
}

function photograph(state: State, width: number): Image {
  const height = Math.round(width * 9 / 16);
  const lens = camera({ ...overviewOf(state), width, height, shadows: true, antialias: true });
  return displayable({ ...lens(state) });
}
