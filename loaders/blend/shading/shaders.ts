// Works out shader nodes, and their mixes, as one surface.

import { PLAIN_MATERIAL } from "../../../model/scene/mesh.ts";
import { constantIn, paintIn, paintOf } from "./color_nodes.ts";
import {
  inputOf,
  inputsOf,
  type ShaderNode,
  type Socket,
  SOCKET_TYPES,
  sourceOf,
  titleOf,
  typedIn,
} from "./graph.ts";
import {
  clamped,
  complement,
  constant,
  isConstant,
  isEqual,
  mixed,
  type Paint,
  perChannel,
  product,
} from "./paint.ts";

/** What a shader shows. */
export interface Surface {
  readonly color: Paint;
  readonly alpha: Paint;
  readonly emission: Paint;
  readonly roughness: number;
  readonly metalness: number;
  /** Its `emission` is a plain colour in place of a shader, which glTF calls unlit. */
  readonly isUnlit?: boolean;
}

const [NONE, FULL] = [constant(0), constant(1)];

const BLACK: Surface = {
  color: NONE,
  alpha: FULL,
  emission: NONE,
  roughness: PLAIN_MATERIAL.roughness,
  metalness: 0,
};

const COLOR = ["Base Color", "Color", "BaseColor"];
const EMISSION = ["Emission Color", "Emission"];
const READ = [...COLOR, ...EMISSION, "Emission Strength", "Alpha", "Roughness", "Metallic"];

/** The Principled BSDF's layers that are not drawn. Each is off at 0. */
const LAYERS = /^(Transmission|Subsurface|Sheen|Coat|Clearcoat|Anisotropic)( Weight)?$/;

const SPECULAR = ["Specular", "Specular IOR Level"];

/** No highlight, as the CPU eye draws, and the default, as three.js does. */
const USUAL_SPECULAR = [0, 0.5];

const METALS = ["BsdfGlossy", "BsdfAnisotropic", "BsdfMetallic"];

/** A shader that reflects light. Any but the Principled, diffuse and glossy is drawn as matte. */
function reflecting(node: ShaderNode): Surface | undefined {
  const { kind, graph } = node;
  if (!["BsdfPrincipled", "BsdfDiffuse", ...METALS].includes(kind)) graph.omit(titleOf(node));
  const color = inputOf(node, ...COLOR);
  if (!color) return undefined;
  for (const input of inputsOf(node).filter(({ name }) => !READ.includes(name))) {
    const [value] = typedIn(input);
    const isOn = LAYERS.test(input.name)
      ? value > 0
      : SPECULAR.includes(input.name) && !USUAL_SPECULAR.includes(value);
    if (isOn || sourceOf(input).isOutput) graph.omit(`the input ${input.name}`);
  }
  const paint = (name: string): Paint => inputOf(node, name) ? paintIn(inputOf(node, name)) : FULL;
  const number = (name: string, otherwise: number): number => {
    const input = inputOf(node, name);
    return input ? constantIn(input)[0] : otherwise;
  };
  return {
    color: paintIn(color),
    alpha: clamped(node, paint("Alpha")),
    emission: product(node, paintIn(inputOf(node, ...EMISSION)), paint("Emission Strength")),
    // The diffuse shader's roughness is not that of a highlight.
    roughness: kind === "BsdfDiffuse" ? 1 : number("Roughness", BLACK.roughness),
    metalness: number("Metallic", Number(METALS.includes(kind))),
  };
}

/** The share that `b` has of what is seen, where the two shaders are not equally opaque. */
function visibleShare(node: ShaderNode, a: Surface, b: Surface, share: Paint): Paint {
  if (isEqual(a.alpha, 1) && isEqual(b.alpha, 1)) return share;
  return perChannel(node, [a.alpha, b.alpha, share], (first, second, t) => {
    const total = first * (1 - t) + second * t;
    return total > 0 ? second * t / total : t;
  });
}

function mixShader(node: ShaderNode): Surface {
  const [factor, first, second] = inputsOf(node);
  const share = clamped(node, paintIn(factor));
  if (isEqual(share, 0)) return surfaceIn(first) ?? BLACK;
  if (isEqual(share, 1)) return surfaceIn(second) ?? BLACK;
  const [a, b] = [surfaceIn(first) ?? BLACK, surfaceIn(second) ?? BLACK];
  if (isEqual(a.alpha, 0)) return { ...b, alpha: product(node, b.alpha, share) };
  if (isEqual(b.alpha, 0)) return { ...a, alpha: product(node, a.alpha, complement(node, share)) };
  const seen = visibleShare(node, a, b, share);
  const t = isConstant(seen) ? seen.color[0] : 0.5;
  return {
    color: mixed(node, a.color, b.color, seen),
    alpha: mixed(node, a.alpha, b.alpha, share),
    emission: mixed(node, a.emission, b.emission, seen),
    roughness: a.roughness + t * (b.roughness - a.roughness),
    metalness: a.metalness + t * (b.metalness - a.metalness),
  };
}

function addShader(node: ShaderNode): Surface {
  const [a, b] = [0, 1].map((i) => surfaceIn(inputsOf(node)[i]) ?? BLACK);
  if (!isEqual(a.alpha, 1) || !isEqual(b.alpha, 1)) node.graph.omit("added transparency");
  const sum = (x: Paint, y: Paint): Paint =>
    isEqual(x, 0) ? y : isEqual(y, 0) ? x : perChannel(node, [x, y], (p, q) => p + q);
  const { roughness, metalness } = isEqual(a.color, 0) ? b : a;
  return {
    color: sum(a.color, b.color),
    alpha: isEqual(a.alpha, 1) || isEqual(a.alpha, 0) ? b.alpha : a.alpha,
    emission: sum(a.emission, b.emission),
    roughness,
    metalness,
  };
}

/** The surface that goes into a shader input, if any that is understood does. */
export function surfaceIn(input: Socket | undefined): Surface | undefined {
  const source = input && sourceOf(input);
  if (!source?.isOutput) return undefined;
  const { node } = source;
  if (source.type !== SOCKET_TYPES.shader) {
    const emission = paintOf(source);
    return emission && { ...BLACK, emission, isUnlit: true };
  }
  switch (node.kind) {
    case "MixShader":
      return mixShader(node);
    case "AddShader":
      return addShader(node);
    case "Emission":
    case "Background": {
      const [color, strength] = ["Color", "Strength"].map((name) => paintIn(inputOf(node, name)));
      const emission = product(node, color, strength);
      return { ...BLACK, emission, isUnlit: node.kind === "Background" };
    }
    case "BsdfTransparent":
      if (!isEqual(paintIn(inputOf(node, "Color")), 1)) node.graph.omit("tinted transparency");
      return { ...BLACK, alpha: NONE };
    default:
      return reflecting(node);
  }
}
