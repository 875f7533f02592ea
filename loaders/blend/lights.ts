import { toSrgb } from "../../model/media/color.ts";
import type { LightSpec } from "../../model/scene/light.ts";
import type { Struct } from "./struct.ts";

const [SUN, SPOT, HEMI, AREA] = [1, 2, 3, 4];
const HAS_RANGE = 1 << 20;

/** Lamps had no unit before 2.80. This makes the old default lamp as bright as the new, 1000 W. */
const OLD_LAMP_WATTS = 1000;

const share = (value: number): number => Math.min(1, Math.max(0, value));

/** A lamp in its object's frame, as bright as its export to glTF. An area lamp is a wide spot. */
export function lightOf(lamp: Struct): LightSpec {
  const [type, { version }] = [lamp.number("type"), lamp.file];
  const [r, g, b] = ["r", "g", "b"].map((field) => toSrgb(share(lamp.number(field))));
  const energy = Math.max(0, lamp.number("energy_new", lamp.number("energy"))) *
    2 ** lamp.number("exposure");
  const common = { color: [r, g, b], direction: [0, -1, 0] } as const;
  if (type === HEMI) return { ...common, type: "ambient", intensity: energy / 2 };
  if (type === SUN) {
    return { ...common, type: "directional", intensity: energy / (version < 280 ? 1 : Math.PI) };
  }
  const intensity = energy * (version < 280 ? OLD_LAMP_WATTS : 1) / (4 * Math.PI ** 2);
  const range = version >= 280 && lamp.number("mode") & HAS_RANGE && lamp.number("att_dist");
  const near = { ...common, intensity, range: range || undefined };
  if (type === AREA) {
    return { ...near, type: "spot", intensity: 4 * intensity, angle: Math.PI / 2, penumbra: 1 };
  }
  if (type !== SPOT) return { ...near, type: "point" };
  const aperture = lamp.number("spotsize") / (version < 270 ? 180 : Math.PI);
  const penumbra = share(lamp.number("spotblend"));
  return { ...near, type: "spot", angle: share(aperture) * Math.PI / 2, penumbra };
}
