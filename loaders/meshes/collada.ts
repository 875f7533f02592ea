import type { THREE } from "../../deps.ts";
import { checkLimit, LIMITS } from "../../model/limits.ts";
import { damaged } from "../errors.ts";
import { checkNodeDepth, triangleBudget } from "../scene.ts";
import { child, descendants, element, prune, type XmlElement } from "../xml/element.ts";
import { parseXml } from "../xml/parse.ts";
import { importCollada } from "./deps.ts";
import { namedTexture, nodesOf, runReader } from "./from_three.ts";
import type { MeshContext, MeshNode } from "./mesh_file.ts";

const UNUSED =
  /^((library|instance)_(anim|camera|light|kinem|physics|joint|artic)|lines$|linestrips$)/;

/** As much of the DOM as three.js's reader asks for. */
function domNode(source: XmlElement): object {
  const { name, attributes, text } = source;
  return {
    nodeType: 1,
    nodeName: name,
    textContent: text.trim(),
    childNodes: source.children.map(domNode),
    hasAttribute: (key: string) => key in attributes,
    getAttribute: (key: string) => attributes[key] ?? null,
    setAttribute: (key: string, value: string) => attributes[key] = value,
    getElementsByTagName: (tag: string) => descendants(source, tag).map(domNode),
  };
}

/** Lends three.js the `DOMParser` of a browser while it parses. */
function withDom<Result>(root: XmlElement, parse: () => Result): Result {
  const before = Object.getOwnPropertyDescriptor(globalThis, "DOMParser");
  const value = class {
    parseFromString = (): object => domNode(element("document", {}, [root]));
  };
  Object.defineProperty(globalThis, "DOMParser", { value, configurable: true });
  try {
    return parse();
  } finally {
    if (before) Object.defineProperty(globalThis, "DOMParser", before);
    else Reflect.deleteProperty(globalThis, "DOMParser");
  }
}

/** Nodes may instance each other, so a small file can stand for a scene without end. */
function checkInstances(root: XmlElement): void {
  const all = descendants(root);
  const byUrl = new Map(all.map((each) => [`#${each.attributes.id}`, each]));
  const spendTriangles = triangleBudget();
  let nodes = 0;
  const visit = (each: XmlElement, depth: number): void => {
    const target = byUrl.get(each.attributes.url!);
    if (each.name === "node" || each.name === "instance_geometry") {
      checkLimit("The number of nodes", ++nodes, LIMITS.nodes, "Join some meshes.");
    }
    if (each.name === "instance_node" && target) visit(target, checkNodeDepth(depth + 1));
    if (each.name === "instance_geometry") {
      for (const { attributes } of child(target, "mesh")?.children ?? []) {
        spendTriangles(Math.abs(Number(attributes.count)) || 0);
      }
    }
    for (const below of each.children) visit(below, depth + 1);
  };
  visit(root, 0);
}

/** Mends what exporters leave out or write in older ways, and three.js does not expect. */
function normalize(root: XmlElement): void {
  prune(root, ({ name }) => UNUSED.test(name));
  if (!child(root, "asset")) root.children.push(element("asset"));
  for (const image of descendants(root, "init_from")) {
    image.text = child(image, "ref")?.text ?? image.text;
  }
}

function unescaped(uri: string): string {
  try {
    return /^file:/i.test(uri) ? uri : decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

/** A COLLADA file. As in RViz, its unit counts and its up axis does not. */
export async function readCollada(bytes: Uint8Array, context: MeshContext): Promise<MeshNode[]> {
  const root = parseXml(bytes, () => {});
  if (root.name !== "COLLADA") throw damaged("COLLADA", `its root element is <${root.name}>`);
  normalize(root);
  checkInstances(root);
  const [{ ColladaParser }, { ColladaComposer }] = await importCollada();
  const textures = { load: (uri: string) => namedTexture(unescaped(uri)) };
  // Its remarks are about ways of naming materials, all of which it then follows.
  const quiet = { ...context, warn: (): void => {} };
  const { scene, fallback } = runReader("COLLADA", quiet, () => {
    const { library, collada, asset } = withDom(root, () => new ColladaParser().parse("<"));
    const composer = new ColladaComposer(library, collada, textures, textures);
    const { scene } = composer.compose();
    scene.scale.setScalar(asset.unit);
    return { scene, fallback: composer.fallbackMaterial };
  });
  const hasMaterials = descendants(root, "instance_material").length > 0;
  const authored = (material: THREE.Material): THREE.Material | undefined =>
    hasMaterials && material !== fallback ? material : undefined;
  return nodesOf(scene, context, authored);
}
