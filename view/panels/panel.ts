import { checkImage, type Image } from "../../model/media/media.ts";
import { THEME } from "../draw/theme.ts";
import { type Known, recognise } from "../kind.ts";
import { text } from "../text.ts";
import { cochleaTile, hearingTile, waveformTile } from "./hearing.ts";
import { contactsTile } from "./contacts.ts";
import { jointStateTile } from "./joint_state.ts";
import { pressureTile } from "./pressure.ts";
import { movementTile } from "./movement.ts";
import { proprioceptionTile } from "./proprioception.ts";
import { label, LINE, type Tile } from "./tile.ts";
import { touchTile } from "./touch.ts";
import { visionTile } from "./vision.ts";

const MAX_LINES = 24;

/** Any value, drawn `width` wide in the way that suits its kind; as text if no other does. */
export function panelOf(anything: unknown, width: number, packed = false): Tile {
  return panelAs(recognise(anything), width, packed);
}

/** The panel of a value whose kind is known. */
export function panelAs({ kind, value }: Known, width: number, packed = false): Tile {
  switch (kind) {
    case "pictured": {
      const image = checkImage("The picture of a reading", value.draw(width));
      return imageTile(image, Math.min(1, width / image.width));
    }
    case "pressure":
      return pressureTile(value, width, packed);
    case "contacts":
      return contactsTile(value, width);
    case "jointState":
      return jointStateTile(value, width);
    case "touch":
      return touchTile(value, width, packed);
    case "vision":
      return visionTile(value, width, packed);
    case "hearing":
      return hearingTile(value, width);
    case "cochlea":
      return cochleaTile(value, width);
    case "proprioception":
      return proprioceptionTile(value, width);
    case "movement":
      return movementTile(value, width);
    case "sound":
      return waveformTile(text(value), value.samples, width);
    case "image":
      return imageTile(checkImage("An image", value), width / Math.max(value.width, value.height));
    default:
      return textTile(text(value), width);
  }
}

function imageTile(image: Image, zoom: number): Tile {
  const [width, height] = [image.width, image.height].map((each) => Math.ceil(each * zoom));
  return { height, marks: [{ type: "image", image, x: 0, y: 0, width, height }] };
}

function textTile(words: string, maxWidth: number): Tile {
  const lines = words.split("\n");
  if (lines.length > MAX_LINES) lines.splice(MAX_LINES - 1, Infinity, "…");
  return {
    height: LINE * lines.length,
    marks: lines.map((line, i) => label(line, 0, LINE * i, { maxWidth, color: THEME.ink })),
  };
}
