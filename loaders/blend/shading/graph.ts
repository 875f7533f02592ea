// The nodes of a material or lamp, and what feeds each input through reroutes, muted nodes and groups.

import { memo } from "../../../model/memo.ts";
import type { Block } from "../blocks.ts";
import type { Struct } from "../struct.ts";

/** What one material or lamp shares among its nodes. */
export interface Graph {
  /** Notes something that is left out or approximated, as a noun phrase. */
  readonly omit: (what: string) => void;
  /** How many more links may be followed. */
  steps: number;
}

/** A node, as one use of its tree has it. */
export interface ShaderNode {
  readonly struct: Struct;
  /** Its type without the prefix, such as `"TexImage"`. */
  readonly kind: string;
  readonly tree: Struct;
  /** The group node whose tree this is. */
  readonly group?: ShaderNode;
  readonly graph: Graph;
}

/** An input or output of a node. */
export interface Socket {
  readonly node: ShaderNode;
  readonly struct: Struct;
  readonly name: string;
  /** One of `SOCKET_TYPES`. */
  readonly type: number;
  readonly isOutput: boolean;
}

/** Values of a socket's `type`. */
export const SOCKET_TYPES = { float: 0, vector: 1, color: 2, shader: 3 };

const [IS_ACTIVE_OUTPUT, IS_MUTED, IS_MUTED_LINK, IS_UNAVAILABLE] = [
  1 << 6,
  1 << 9,
  1 << 4,
  1 << 3,
];

/** Nodes may run in a circle, and no material is worth a longer search. */
const MAX_STEPS = 600;

const kindOf = (node: Struct): string => node.text("idname").replace(/^(Shader)?Node/, "");

/** The link into each input of a tree. */
const linksOf = memo((tree: Struct): Map<Block | undefined, Struct> =>
  new Map(
    tree.list("links").filter((link) => !(link.number("flag") & IS_MUTED_LINK))
      .map((link) => [link.follow("tosock")?.block, link]),
  )
);

function socketOf(node: ShaderNode, struct: Struct, isOutput: boolean): Socket {
  return { node, struct, name: struct.text("name"), type: struct.number("type"), isOutput };
}

/** The inputs that a node shows in its present mode. */
export const inputsOf: (node: ShaderNode) => Socket[] = memo((node: ShaderNode) =>
  node.struct.list("inputs").filter((socket) => !(socket.number("flag") & IS_UNAVAILABLE))
    .map((socket) => socketOf(node, socket, false))
);

/** A node's first input with one of these names. */
export function inputOf(node: ShaderNode, ...names: string[]): Socket | undefined {
  return inputsOf(node).find(({ name }) => names.includes(name));
}

/** The numbers typed into a socket. */
export function typedIn({ struct, type }: Socket): number[] {
  const layout = `bNodeSocketValue${["Float", "Vector", "RGBA"][type]}`;
  return struct.follow("default_value")?.as(layout)?.numbers("value") ?? [];
}

/** A node's name as the editor shows it, for a warning. */
export function titleOf({ struct, kind }: ShaderNode): string {
  return `the node "${struct.text("name") || kind}"`;
}

function activeNode(
  place: Omit<ShaderNode, "struct" | "kind">,
  kind: string,
): ShaderNode | undefined {
  const all = place.tree.list("nodes").filter((node) => kindOf(node) === kind);
  const struct = all.find((node) => node.number("flag") & IS_ACTIVE_OUTPUT) ?? all[0];
  return struct && { ...place, struct, kind };
}

/** The output node of a material's or a lamp's tree. */
export function outputNode(tree: Struct, omit: Graph["omit"]): ShaderNode | undefined {
  const place = { tree, graph: { omit, steps: MAX_STEPS } };
  return ["OutputMaterial", "OutputLight", "OutputLamp"].map((kind) => activeNode(place, kind))
    .find(Boolean);
}

/** The input of `node` that stands for the same thing as a socket on the other side of a group. */
function counterpart(node: ShaderNode | undefined, { struct }: Socket): Socket | undefined {
  const identifier = struct.text("identifier");
  return node && inputsOf(node).find((input) => input.struct.text("identifier") === identifier);
}

/** The linked input that a muted node hands on: one of the output's own type, if it has one. */
function bypass({ node, type }: Socket): Socket | undefined {
  const isShader = type === SOCKET_TYPES.shader;
  const linked = inputsOf(node).filter((input) =>
    linksOf(node.tree).has(input.struct.block) && (input.type === SOCKET_TYPES.shader) === isShader
  );
  return linked.find((input) => input.type === type) ?? linked[0];
}

/** The output that gives an input its value, or else the input whose typed value counts. */
export function sourceOf(input: Socket): Socket {
  const { tree, group, graph } = input.node;
  const link = linksOf(tree).get(input.struct.block);
  const [struct, socket] = [link?.follow("fromnode"), link?.follow("fromsock")];
  if (!struct || !socket) return input;
  if (graph.steps-- <= 0) {
    graph.omit(`the links past the first ${MAX_STEPS}`);
    return input;
  }
  const node = { struct, kind: kindOf(struct), tree, group, graph };
  const output = socketOf(node, socket, true);
  if (node.kind === "Reroute" || struct.number("flag") & IS_MUTED) {
    const inner = bypass(output);
    return inner ? sourceOf(inner) : input;
  }
  const inside = node.kind === "Group" ? struct.follow("id") : undefined;
  const across = inside
    ? counterpart(activeNode({ tree: inside, group: node, graph }, "GroupOutput"), output)
    : node.kind === "GroupInput" && counterpart(group, output);
  return across ? sourceOf(across) : output;
}
