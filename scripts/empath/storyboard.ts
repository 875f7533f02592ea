// What `--record` shows of each picture: the video, the fitted body, the imagined skin and the
// label.

import {
  body,
  camera,
  type CameraOptions,
  type Creature,
  creature,
  drawPicture,
  floor,
  type Image,
  type PictureMark,
  place,
  simulate,
  viewTouch,
  world,
} from "../../mod.ts";
import { LABELS } from "../worm/predicates.ts";
import { COLORS } from "../worm/report.ts";
import type { Reading } from "./reading.ts";

const [HEIGHT, MARGIN, HEAD, LABEL_WIDTH] = [240, 12, 34, 170];
const SKIN_WIDTH = 408;
const FAINT = "#93a0b4";

/** Draws readings. */
export interface Storyboard extends Disposable {
  draw(reading: Reading): Image;
}

/** The five segments' skins, in two rows. */
function skinPanel({ imagined: { skin } }: Reading): Image {
  const tiles = skin.map((entry, i): PictureMark => {
    const image = viewTouch([entry], { width: SKIN_WIDTH / 3 });
    return { type: "image", image, x: i % 3 * SKIN_WIDTH / 3, y: Math.floor(i / 3) * HEIGHT / 2 };
  });
  return drawPicture(SKIN_WIDTH, HEIGHT, tiles);
}

function labelMarks({ label }: Reading, x: number): PictureMark[] {
  const step = HEIGHT / LABELS.length;
  return LABELS.flatMap((text, i): PictureMark[] => {
    const y = HEAD + i * step, isChosen = text === label;
    const color = !isChosen ? FAINT : text === "unknown" ? "white" : "#0f131a";
    const box = {
      type: "rect",
      x,
      y,
      width: LABEL_WIDTH,
      height: step - 4,
      radius: 6,
      color: COLORS[text],
    } as const;
    return [...isChosen ? [box] : [], {
      type: "text",
      text,
      x: x + 14,
      y: y + step / 2 - 2,
      size: 18,
      color,
    }];
  });
}

/** The storyboard of a creature before a camera. */
export function storyboard({ parts }: Creature, view: CameraOptions): Storyboard {
  const width = 2 * Math.round(HEIGHT / 2 * (view.width ?? 640) / (view.height ?? 480));
  const photo = camera({ ...view, width, height: HEIGHT, shadows: true, antialias: true });
  // Each part is a prop of its own, so that it can be put exactly where it was found.
  const props = parts.map(({ name, mesh }) =>
    body(creature({ name, parts: [{ name, mesh, mass: 0, physical: false }] }))
  );
  const stage = simulate(world([floor({ color: "#39455a" }), ...props], { background: "#1a212d" }));
  return {
    draw(reading) {
      const { image, alignment } = reading;
      const poses = alignment.parts.map(({ name, position, rotation }) =>
        place(name, { position, rotation })
      );
      const panels = [
        { title: "Video", image, width },
        {
          title: `Fitted body (fit ${alignment.fit.toFixed(2)})`,
          image: photo(stage.step(poses)),
          width,
        },
        { title: "Imagined skin", image: skinPanel(reading), width: SKIN_WIDTH },
      ];
      let x = MARGIN;
      const heading = (text: string): PictureMark => ({
        type: "text",
        text,
        x,
        y: HEAD / 2,
        size: 15,
      });
      const marks = panels.flatMap(({ title, image, width }): PictureMark[] => {
        const panel: PictureMark[] = [heading(title), {
          type: "image",
          image,
          x,
          y: HEAD,
          width,
          height: HEIGHT,
        }];
        x += width + MARGIN;
        return panel;
      });
      const size = [x + LABEL_WIDTH + MARGIN, HEAD + HEIGHT + MARGIN] as const;
      return drawPicture(...size, [...marks, heading("Label"), ...labelMarks(reading, x)]);
    },
    [Symbol.dispose]: () => stage[Symbol.dispose](),
  };
}
