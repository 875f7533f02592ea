// Works out the nodes that give colours, vectors and numbers.

import type { Vec3 } from "../../../model/math/vector.ts";
import { blackbodyColor } from "./blackbody.ts";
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
  combined,
  complement,
  constant,
  grey,
  imagePaint,
  isConstant,
  isEqual,
  mixed,
  type Paint,
  perChannel,
  product,
} from "./paint.ts";

type Formula = (a: number, b: number) => number;

const [MIX, MULTIPLY] = [0, 2];
const [MIX_RGB_CLAMPS, MATH_CLAMPS] = [2, 1];

/** By a Mix node's blend type: its result at a factor of 1. */
const BLENDS: Readonly<Record<number, Formula>> = {
  1: (a, b) => a + b,
  3: (a, b) => a - b,
  4: (a, b) => 1 - (1 - a) * (1 - b),
  5: (a, b) => b === 0 ? a : a / b,
  6: (a, b) => Math.abs(a - b),
  7: (a, b) => Math.min(a, b),
  8: (a, b) => Math.max(a, b),
  9: (a, b) => a < 0.5 ? 2 * a * b : 1 - 2 * (1 - a) * (1 - b),
};

/** By a Math node's operation. */
const OPERATIONS: Readonly<Record<number, Formula>> = {
  0: (a, b) => a + b,
  1: (a, b) => a - b,
  3: (a, b) => b === 0 ? 0 : a / b,
  10: (a, b) => a ** b || 0,
  12: (a, b) => Math.min(a, b),
  13: (a, b) => Math.max(a, b),
  14: (a) => Math.floor(a + 0.5),
  15: (a, b) => Number(a < b),
  16: (a, b) => Number(a > b),
};

const luminance = ([r, g, b]: Vec3): Vec3 => grey(0.2126 * r + 0.7152 * g + 0.0722 * b);
const mean = ([x, y, z]: Vec3): Vec3 => grey((x + y + z) / 3);

function typedPaint(socket: Socket): Paint {
  const [r = 0, g = r, b = r] = typedIn(socket);
  return { color: [r, g, b] };
}

function mixNode({ node, type }: Socket): Paint | undefined {
  // The older MixRGB node keeps its settings in two general fields.
  const settings = node.kind === "Mix" ? node.struct.follow("storage") : undefined;
  const isColor = type === SOCKET_TYPES.color;
  const blend = isColor ? settings?.number("blend_type") ?? node.struct.number("custom1") : MIX;
  if (blend !== MIX && blend !== MULTIPLY && !BLENDS[blend]) return undefined;
  const [factor, first, second] = inputsOf(node);
  const free = paintIn(factor);
  const share = settings?.number("clamp_factor") === 0 ? free : clamped(node, free);
  // An input that does not show is not worked out, and so gives no warning.
  const a = blend === MIX && isEqual(share, 1) ? constant(0) : paintIn(first);
  const b = isEqual(share, 0) ? a : paintIn(second);
  const result = blend === MULTIPLY
    ? product(node, a, mixed(node, constant(1), b, share))
    : mixed(node, a, blend === MIX ? b : perChannel(node, [a, b], BLENDS[blend]), share);
  const clamps = settings?.number("clamp_result") ?? node.struct.number("custom2") & MIX_RGB_CLAMPS;
  return isColor && clamps ? clamped(node, result) : result;
}

function mathNode({ node }: Socket): Paint | undefined {
  const operation = node.struct.number("custom1");
  if (operation !== MULTIPLY && !OPERATIONS[operation]) return undefined;
  const [a, b] = [0, 1].map((i) => paintIn(inputsOf(node)[i]));
  const result = operation === MULTIPLY
    ? product(node, a, b)
    : perChannel(node, [a, b], OPERATIONS[operation]);
  return node.struct.number("custom2") & MATH_CLAMPS ? clamped(node, result) : result;
}

function layerNode({ node, name: output }: Socket): Paint | undefined {
  const settings = node.struct.follow("storage");
  // Other types of Attribute node read a property of the object or the scene.
  if (settings?.number("type")) return undefined;
  const name = settings?.text(node.kind === "Attribute" ? "name" : "layer_name") ?? "";
  return { color: grey(1), layer: { name, output: output === "Alpha" ? "Alpha" : "Color" } };
}

/** Whether a Separate or Combine node is in any mode but RGB. */
const isHueBased = (node: ShaderNode): boolean => !!node.struct.follow("storage")?.number("mode");

function separateNode({ node, name }: Socket): Paint | undefined {
  if (isHueBased(node)) return undefined;
  const channel = "RGBXYZ".indexOf(name[0]) % 3;
  return combined(node, [paintIn(inputsOf(node)[0])], (color) => grey(color[channel]));
}

function combineNode({ node }: Socket): Paint | undefined {
  if (isHueBased(node)) return undefined;
  const channels = [0, 1, 2].map((i) => paintIn(inputsOf(node)[i]));
  return combined(node, channels, ([r], [g], [b]) => [r, g, b]);
}

/** What each kind of node gives at an output, or nothing in a mode that is not understood. */
const NODES: Readonly<Record<string, (output: Socket) => Paint | undefined>> = {
  RGB: typedPaint,
  Value: typedPaint,
  TexImage: ({ node, name }) =>
    node.struct.follow("id") && imagePaint(node, name === "Alpha" ? "Alpha" : "Color"),
  VertexColor: layerNode,
  Attribute: layerNode,
  Mix: mixNode,
  MixRGB: mixNode,
  Math: mathNode,
  Invert({ node }: Socket): Paint {
    const [share, color] = [0, 1].map((i) => paintIn(inputsOf(node)[i]));
    return mixed(node, color, complement(node, color), share);
  },
  Gamma({ node }: Socket): Paint {
    const paints = [0, 1].map((i) => paintIn(inputsOf(node)[i]));
    return perChannel(node, paints, (value, gamma) => value > 0 ? value ** gamma : value);
  },
  RGBToBW: ({ node }) => combined(node, [paintIn(inputsOf(node)[0])], luminance),
  Blackbody: ({ node }) => {
    const [input] = inputsOf(node);
    return input && { color: blackbodyColor(constantIn(input)[0]) };
  },
  SeparateRGB: separateNode,
  SeparateColor: separateNode,
  SeparateXYZ: separateNode,
  CombineRGB: combineNode,
  CombineColor: combineNode,
  CombineXYZ: combineNode,
  // An eye's rays all come from a camera.
  LightPath: ({ name }) =>
    /^Is /.test(name) ? constant(Number(name === "Is Camera Ray")) : undefined,
  LightFalloff: ({ node, name }) =>
    name === "Quadratic" ? paintIn(inputOf(node, "Strength")) : undefined,
};

/** For a node that is not understood: what goes into it, by preference an image. */
function fallbackPaint(node: ShaderNode): Paint | undefined {
  node.graph.omit(titleOf(node));
  const colors = inputsOf(node).filter(({ type }) => type === SOCKET_TYPES.color).map(paintIn);
  return colors.find((paint) => !isConstant(paint)) ?? colors[0];
}

/** What a socket that `sourceOf` has found gives. */
export function paintOf(source: Socket): Paint | undefined {
  if (!source.isOutput) return typedPaint(source);
  const { kind } = source.node;
  return (Object.hasOwn(NODES, kind) ? NODES[kind](source) : undefined) ??
    fallbackPaint(source.node);
}

/** What goes into an input. A colour that goes into a number becomes its luminance. */
export function paintIn(input: Socket | undefined): Paint {
  if (!input) return constant(0);
  const source = sourceOf(input);
  const paint = paintOf(source) ?? typedPaint(input);
  if (input.type !== SOCKET_TYPES.float || source.type === SOCKET_TYPES.float) return paint;
  return combined(input.node, [paint], source.type === SOCKET_TYPES.vector ? mean : luminance);
}

/** What goes into an input that cannot vary over a surface here. Otherwise it is left out. */
export function constantIn(input: Socket): Vec3 {
  const paint = paintIn(input);
  if (isConstant(paint)) return paint.color;
  input.node.graph.omit(`the map on ${input.name}`);
  return typedPaint(input).color;
}
