// Follows a material's nodes back from its output, as far as a colour and an image go.

import { memo } from "../../model/memo.ts";
import type { Vec3 } from "../../model/math/vector.ts";
import type { Block } from "./blocks.ts";
import type { Struct } from "./struct.ts";

/** What feeds a colour input: a colour, times any image and any vertex colours. */
export interface Paint {
  readonly color: Vec3;
  /** An Image Texture node. */
  readonly image?: Struct;
  readonly isPerVertex?: boolean;
  /** Whether nodes on the way do something that is not followed. */
  readonly isApproximate?: boolean;
}

/** The nodes of one material. */
export interface Graph {
  /** The shader that shows: of a mix, the first that is not transparent. */
  readonly shader?: Struct;
  /** The node that feeds the first input with one of these names. */
  source(node: Struct, ...names: string[]): Struct | undefined;
  /** The numbers typed into that input. */
  typed(node: Struct, ...names: string[]): number[];
  paint(node: Struct, ...names: string[]): Paint;
  /** The colour that a node puts out. */
  paintOf(node: Struct): Paint;
}

const [IS_ACTIVE_OUTPUT, IS_MUTED_LINK, IS_UNAVAILABLE] = [1 << 6, 1 << 4, 1 << 3];
const [COLOR_SOCKET, MULTIPLY] = [2, 2];
const WHITE: Vec3 = [1, 1, 1];

/** Nodes may run in a circle, and no material is worth a longer search. */
const MAX_STEPS = 200;

/** A node's type without its prefix, such as `"TexImage"`. */
export const kindOf = (node?: Struct): string =>
  node?.text("idname").replace("ShaderNode", "") ?? "";

const inputsOf = memo((node: Struct) =>
  node.list("inputs").filter((socket) => !(socket.number("flag") & IS_UNAVAILABLE))
);

function valueIn(socket: Struct | undefined): number[] {
  const types = ["Float", "Vector", "RGBA"];
  const stored = socket?.follow("default_value");
  return stored?.as(`bNodeSocketValue${types[socket!.number("type")]}`)?.numbers("value") ?? [];
}

function colorIn(socket: Struct | undefined): Vec3 {
  const [r = 0.8, g = r, b = r] = valueIn(socket);
  return [r, g, b];
}

/** Reads a shader node tree. */
export function graphOf(tree: Struct): Graph {
  const feeds = new Map<Block | undefined, Struct | undefined>();
  for (const link of tree.list("links")) {
    if (link.number("flag") & IS_MUTED_LINK) continue;
    feeds.set(link.follow("tosock")?.block, link.follow("fromnode"));
  }
  let steps = 0;
  const input = (node: Struct, names: string[]): Struct | undefined =>
    inputsOf(node).find((socket) => names.includes(socket.text("name")));

  function feeding(socket: Struct | undefined): Struct | undefined {
    const node = socket && steps++ < MAX_STEPS ? feeds.get(socket.block) : undefined;
    return kindOf(node) === "NodeReroute" ? feeding(inputsOf(node!)[0]) : node;
  }

  function paintAt(socket: Struct | undefined): Paint {
    const node = feeding(socket);
    const paint = node ? paintOf(node) : undefined;
    const isLost = paint?.isApproximate && paint.color === WHITE && !paint.image;
    return paint && !isLost ? paint : { color: colorIn(socket), isApproximate: isLost };
  }

  function paintOf(node: Struct): Paint {
    const kind = kindOf(node);
    if (kind === "TexImage") return { color: WHITE, image: node };
    if (kind === "RGB" || kind === "Value") return { color: colorIn(node.list("outputs")[0]) };
    if (kind === "VertexColor" || kind === "Attribute") return { color: WHITE, isPerVertex: true };
    const [a, b] = inputsOf(node).filter((socket) => socket.number("type") === COLOR_SOCKET)
      .slice(0, 2).map(paintAt);
    if (!b || kind !== "Mix" && kind !== "MixRGB") {
      return { ...b?.image && !a.image ? b : a ?? { color: WHITE }, isApproximate: true };
    }
    const blend = node.follow("storage")?.number("blend_type") ?? node.number("custom1");
    const factor = input(node, ["Fac", "Factor"]);
    if (blend !== MULTIPLY || feeding(factor) || valueIn(factor)[0] !== 1) {
      return { ...b.image && !a.image ? b : a, isApproximate: true };
    }
    return {
      color: [a.color[0] * b.color[0], a.color[1] * b.color[1], a.color[2] * b.color[2]],
      image: a.image ?? b.image,
      isPerVertex: a.isPerVertex || b.isPerVertex,
      isApproximate: a.isApproximate || b.isApproximate || !!(a.image && b.image),
    };
  }

  function shaderAt(socket: Struct | undefined): Struct | undefined {
    const node = feeding(socket);
    if (!/^(Mix|Add)Shader$/.test(kindOf(node))) return node;
    return inputsOf(node!).filter((each) => each.text("name") === "Shader").map(shaderAt)
      .find((shader) => shader && kindOf(shader) !== "BsdfTransparent");
  }

  const outputs = tree.list("nodes").filter((node) => kindOf(node) === "OutputMaterial");
  const output = outputs.find((node) => node.number("flag") & IS_ACTIVE_OUTPUT) ?? outputs[0];
  return {
    shader: output && shaderAt(input(output, ["Surface"])),
    source: (node, ...names) => feeding(input(node, names)),
    typed: (node, ...names) => valueIn(input(node, names)),
    paint: (node, ...names) => paintAt(input(node, names)),
    paintOf,
  };
}
