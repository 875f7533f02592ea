// Blender's lamps in our terms.

import { THREE } from "../../deps.ts";
import type { Vec3 } from "../../model/math/vector.ts";
import { toSrgb } from "../../model/media/color.ts";
import type { LightSpec } from "../../model/scene/light.ts";
import { activeScene, type Placed } from "./objects.ts";
import { blackbodyColor } from "./shading/blackbody.ts";
import { inputOf, outputNode } from "./shading/graph.ts";
import { isConstant, isEqual } from "./shading/paint.ts";
import { treeOf } from "./shading/recipe.ts";
import { surfaceIn } from "./shading/shaders.ts";
import { datablocks, type Struct } from "./struct.ts";

type OnOmission = (what: string) => void;

const [SUN, SPOT, HEMI, AREA] = [1, 2, 3, 4];
const [IS_NEGATIVE, IS_SQUARE, HAS_RANGE] = [1 << 4, 1 << 7, 1 << 20];
const [HAS_TEMPERATURE, IS_UNNORMALIZED] = [1 << 24, 1 << 25];
const [RECTANGLE, DISK, ELLIPSE] = [1, 4, 5];
const WHITE: Vec3 = [1, 1, 1];

/** Lamps had no unit before 2.80. This makes the old default lamp as bright as the new, 1000 W. */
const OLD_LAMP_WATTS = 1000;

const share = (value: number): number => Math.min(1, Math.max(0, value));

/** What Blender multiplies a lamp's power by when Normalize is off. */
function areaOf(lamp: Struct, matrix: THREE.Matrix4): number {
  const [type, shape] = [lamp.number("type"), lamp.number("area_shape")];
  if (type === SUN) return Math.PI * Math.sin(lamp.number("sun_angle") / 2) ** 2 || 1;
  if (type !== AREA) return 4 * Math.PI * lamp.number("radius") ** 2 || 4;
  const { x, y } = new THREE.Vector3().setFromMatrixScale(matrix);
  const depth = lamp.number([RECTANGLE, ELLIPSE].includes(shape) ? "area_sizey" : "area_size");
  return x * lamp.number("area_size") * y * depth *
    ([DISK, ELLIPSE].includes(shape) ? Math.PI / 4 : 1);
}

/** What a lamp's nodes multiply it by. Only Cycles reads them. */
function nodeFactor(lamp: Struct, omit: OnOmission): Vec3 {
  const tree = treeOf(lamp);
  const output = tree && outputNode(tree, omit);
  const emission = output && surfaceIn(inputOf(output, "Surface"))?.emission;
  if (!tree || emission && isEqual(emission, 1)) return WHITE;
  // The scene that Blender writes for us, with modifiers applied, has lost its settings.
  const scene = datablocks(lamp.file, "SC").length > 0 ? activeScene(lamp.file) : undefined;
  const isCycles = scene?.inner("r")?.text("engine") === "CYCLES" && lamp.file.version >= 280;
  if (isCycles && emission && isConstant(emission)) return emission.color;
  omit("its nodes");
  return WHITE;
}

/** The lamp's linear colour with all that tints it, which may take a channel above 1. */
function tintOf(lamp: Struct, mode: number, omit: OnOmission): number[] {
  const glow = mode & HAS_TEMPERATURE ? blackbodyColor(lamp.number("temperature")) : WHITE;
  const nodes = nodeFactor(lamp, omit);
  return ["r", "g", "b"].map((field, k) => Math.max(0, lamp.number(field) * glow[k] * nodes[k]));
}

function noteOmissions(lamp: Struct, { object }: Placed, omit: OnOmission): void {
  const [type, mode, isOld] = [lamp.number("type"), lamp.number("mode"), lamp.file.version < 280];
  const energy = lamp.number("energy_new", lamp.number("energy"));
  if (energy < 0 || isOld && mode & IS_NEGATIVE) omit("negative light");
  if (type === AREA) omit("the shape of an area light, which becomes a wide spot");
  if (type === SPOT && mode & IS_SQUARE) omit("a square spot");
  if (lamp.number("diff_fac", 1) !== 1) omit("its Diffuse factor");
  if (isOld && lamp.follow("mtex")) omit("its texture");
  if (object.follow("light_linking")?.follow("receiver_collection")) omit("light linking");
}

function specOf(lamp: Struct, { matrix }: Placed, omit: OnOmission): LightSpec {
  const [type, { version }] = [lamp.number("type"), lamp.file];
  // Older versions used some of these bits for other things.
  const mode = version >= 405 ? lamp.number("mode") : 0;
  const tint = tintOf(lamp, mode, omit);
  const excess = Math.max(1, ...tint);
  const [r, g, b] = tint.map((value) => toSrgb(share(value / excess)));
  const energy = Math.max(0, lamp.number("energy_new", lamp.number("energy"))) * excess *
    2 ** lamp.number("exposure") * (mode & IS_UNNORMALIZED ? areaOf(lamp, matrix) : 1);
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

/** A lamp in the frame of its object, as bright as its export to glTF. */
export function lightOf(lamp: Struct, owner: Placed, warn: (message: string) => void): LightSpec {
  const omissions = new Set<string>();
  const omit: OnOmission = (what) => omissions.add(what);
  noteOmissions(lamp, owner, omit);
  const spec = specOf(lamp, owner, omit);
  if (omissions.size > 0) {
    const what = [...omissions].join(", ");
    warn(`The light "${owner.name}" is only approximated, for Cortex does not draw ${what}.`);
  }
  return spec;
}
