// A model's textures. We read them ourselves, since big ones overflow MuJoCo's memory.

import type { Image } from "../../model/media/media.ts";
import { compiledModel } from "../../physics/mujoco/describe/compiled_model.ts";
import { at } from "../errors.ts";
import type { ModelImages } from "../model_images.ts";
import {
  children,
  descendants,
  element,
  label,
  prune,
  serialize,
  type XmlElement,
} from "../xml/element.ts";
import { type Document, stemOf } from "./gather.ts";

/** One image, or a cube's six: +X, −X, +Y, −Y, +Z and −Z. None, if it could not be read. */
export type Faces = readonly Image[];

/** Reads the texture whose stand-in has this width. */
export type FacesOf = (width: number) => Promise<Faces>;

type Settings = XmlElement["attributes"];

const SIDES = ["right", "left", "up", "down", "front", "back"];

/** Larger images are scaled down. A model may have dozens, and an eye sees none of their detail. */
const maxSide = ({ type }: Settings): number => type === "2d" ? 2048 : 512;

const numbersIn = (text: string): number[] => text.trim().split(/\s+/).map(Number);

/** One cell of a grid over an image, with as many pixels averaged into one as it takes to fit. */
function cellOf(image: Image, [rows, columns]: number[], cell: number, settings: Settings): Image {
  const [wide, high] = [Math.floor(image.width / columns), Math.floor(image.height / rows)];
  const step = Math.min(Math.ceil(Math.max(wide, high) / maxSide(settings)), wide, high);
  const [width, height] = [Math.floor(wide / step), Math.floor(high / step)];
  const [left, top] = [cell % columns * wide, Math.floor(cell / columns) * high];
  const [flipsRows, flipsColumns] = [settings.vflip === "true", settings.hflip === "true"];
  const sums = new Float32Array(4 * width * height), source = image.data;
  for (let y = 0; y < height * step; y++) {
    const row = flipsRows ? image.height - 1 - top - y : top + y;
    for (let x = 0; x < width * step; x++) {
      const column = flipsColumns ? image.width - 1 - left - x : left + x;
      const from = 4 * (row * image.width + column);
      const to = 4 * (Math.floor(y / step) * width + Math.floor(x / step));
      for (let i = 0; i < 4; i++) sums[to + i] += source[from + i];
    }
  }
  const data = new Uint8Array(sums.length);
  for (let i = 0; i < data.length; i++) data[i] = Math.round(sums[i] / (step * step));
  return { width, height, data };
}

/** A checker, gradient or the like, as MuJoCo paints it. */
function builtinFaces(settings: Settings): Faces {
  const [width, height] = [settings.width, settings.height ?? settings.width]
    .map((side) => String(Math.min(Number(side), maxSide(settings))));
  const texture = element("texture", { ...settings, width, height, class: undefined });
  const model = compiledModel(serialize(element("mujoco", {}, [element("asset", {}, [texture])])));
  const size = { width: model.tex_width[0], height: model.tex_height[0] };
  const data = new Uint8Array(4 * size.width * size.height).fill(255);
  model.tex_data.forEach((value, i) => data[i + Math.floor(i / 3)] = value);
  const { type } = settings, count = type === "2d" ? 1 : 6;
  return Array.from(
    { length: count },
    (_, i) => cellOf({ ...size, data }, [count, 1], i, { type }),
  );
}

async function fileFaces(
  settings: Settings,
  load: (reference: string) => Promise<Image | undefined>,
): Promise<Faces> {
  const [r, g, b] = numbersIn(settings.rgb1 ?? "0.8 0.8 0.8").map((value) => 255 * value);
  const blank = { width: 1, height: 1, data: Uint8Array.of(r, g, b, 255) };
  if (!settings.file) {
    return Array.fromAsync(SIDES, async (side) => {
      const reference = settings[`file${side}`], image = reference && await load(reference);
      return image ? cellOf(image, [1, 1], 0, settings) : blank;
    });
  }
  const image = await load(settings.file);
  if (!image) return [];
  if (settings.type === "2d") return [cellOf(image, [1, 1], 0, settings)];
  const grid = numbersIn(settings.gridsize ?? "1 1"), [rows, columns] = grid;
  if (rows === 1 && columns === 1) return Array(6).fill(cellOf(image, grid, 0, settings));
  const { gridlayout = "" } = settings;
  const fits = rows > 0 && rows <= image.height && columns <= image.width;
  if (!fits || rows * columns !== gridlayout.length) {
    throw new Error(
      `The gridsize of texture "${settings.name}" must fit its gridlayout and its image.`,
    );
  }
  return SIDES.map((side) => gridlayout.lastIndexOf(side[0].toUpperCase()))
    .map((cell) => cell < 0 ? blank : cellOf(image, grid, cell, settings));
}

/** The attributes that each class of defaults gives a texture. */
function textureDefaults(root: XmlElement): Map<string, Settings> {
  const byClass = new Map<string, Settings>();
  const visit = (tag: XmlElement, inherited: Settings | undefined): void => {
    const own = children(tag, "texture").map(({ attributes }) => attributes);
    const settings = Object.assign({}, inherited, ...own);
    byClass.set(tag.attributes.class ?? "main", settings);
    for (const below of children(tag, "default")) visit(below, settings);
  };
  for (const tag of children(root, "default")) visit(tag, byClass.get("main"));
  return byClass;
}

/**
 * Puts a tiny texture in the place of each of the models' own. Gives the real one for the width of
 * such a stand-in, which tells them apart however `attach` renames them.
 */
export function detachTextures(
  documents: readonly Document[],
  images: ModelImages,
): FacesOf {
  const readers: (() => Promise<Faces> | Faces)[] = [];
  for (const { root, find } of documents) {
    const defaults = textureDefaults(root);
    for (const tag of children(root, "default")) prune(tag, ({ name }) => name === "texture");
    for (const tag of descendants(root, "texture")) {
      const { attributes } = tag;
      const settings = { ...defaults.get(attributes.class ?? "main"), ...attributes };
      const name = settings.name ??= settings.file
        ? stemOf(settings.file)
        : `texture-${readers.length}`;
      const load = (reference: string): Promise<Image | undefined> =>
        images.texture({
          names: [reference],
          bytes: async () => (await find(tag, reference)).bytes,
        });
      const isBuiltin = (settings.builtin ?? "none") !== "none";
      const width = readers.push(() =>
        isBuiltin ? at(label(tag), () => builtinFaces(settings)) : fileFaces(settings, load)
      );
      for (const key of Object.keys(attributes)) delete attributes[key];
      Object.assign(attributes, {
        name,
        type: "2d",
        builtin: "flat",
        width: `${width}`,
        height: "1",
      });
    }
  }
  const read: (Promise<Faces> | Faces)[] = [];
  return async (width) => await (read[width] ??= readers[width - 1]());
}
