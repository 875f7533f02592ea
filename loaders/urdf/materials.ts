import { toLinear } from "../../model/media/color.ts";
import { type Material, PLAIN_MATERIAL } from "../../model/scene/mesh.ts";
import type { PackedImage } from "../model_images.ts";
import type { LoadContext } from "../scene.ts";
import { child, children, descendants, label, type XmlElement } from "../xml/element.ts";
import type { FileFinder } from "./packages.ts";
import { numbers } from "./values.ts";

/** Gives the material of each `<visual>` of a robot. */
export function materialReader(
  robot: XmlElement,
  { location, images, warn }: LoadContext,
  find: FileFinder,
): (visual: XmlElement | undefined) => Promise<Material> {
  const isDefinition = (tag: XmlElement): boolean =>
    !!(child(tag, "color") ?? child(tag, "texture"));
  // A link may define a material for the others, but the robot's own definitions come first.
  const definitions = [robot, ...descendants(robot, "visual")]
    .flatMap((owner) => children(owner, "material")).filter(isDefinition);
  const named = new Map(definitions.reverse().map((tag) => [tag.attributes.name, tag]));
  const files = new Map<string, PackedImage>();

  function fileOf(reference: string): PackedImage {
    const bytes = async (): Promise<Uint8Array> => (await find(location, reference)).bytes;
    if (!files.has(reference)) files.set(reference, { names: [reference], bytes });
    return files.get(reference)!;
  }

  return async (visual) => {
    const used = child(visual, "material");
    const tag = used && (isDefinition(used) ? used : named.get(used.attributes.name));
    if (!tag) {
      if (used?.attributes.name) {
        warn(`${label({ ...used, place: "" })} has no colour, so it is grey.`);
      }
      return PLAIN_MATERIAL;
    }
    const reference = child(tag, "texture")?.attributes.filename;
    const image = reference ? await images.texture(fileOf(reference)) : undefined;
    const rgba = numbers(child(tag, "color"), "rgba", 4, 3) ?? [1, 1, 1];
    if (rgba.some((value) => value < 0 || value > 1)) {
      warn(`The colour of ${label(tag)} is cut to the range from 0 to 1.`);
    }
    const [r, g, b, opacity = 1] = rgba.map((value) => Math.min(Math.max(value, 0), 1));
    return {
      ...PLAIN_MATERIAL,
      color: [toLinear(r), toLinear(g), toLinear(b)],
      opacity,
      alphaMode: opacity < 1 ? "blend" : "opaque",
      ...image && { texture: { image, wrap: ["repeat", "repeat"], nearest: false } },
    };
  };
}
