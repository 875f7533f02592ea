// An XML document as a tree of plain objects.

/** A tag with all that it holds. Comments are dropped. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** The text directly inside it. */
  text: string;
  /** Its line, and its file if that is not the model's own, for messages. */
  readonly place: string;
}

/** A new element. */
export function element(
  name: string,
  attributes: XmlElement["attributes"] = {},
  children: XmlElement[] = [],
  place = "",
): XmlElement {
  const own = Object.assign(Object.create(null), attributes);
  return { name, attributes: own, children, text: "", place };
}

/** The element as messages name it. */
export function label({ name, attributes, place }: XmlElement): string {
  const named = attributes.name === undefined ? "" : ` name="${attributes.name.slice(0, 100)}"`;
  return `<${name}${named}>${place && ` on ${place}`}`;
}

/** The first child of this name. */
export function child(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((each) => each.name === name);
}

/** The children of this name. */
export function children(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((each) => each.name === name) ?? [];
}

/** Every element below `parent`, or those of one name, in the document's order. */
export function descendants(parent: XmlElement, name?: string): XmlElement[] {
  const found: XmlElement[] = [];
  const visit = (each: XmlElement): void => {
    if (name === undefined || each.name === name) found.push(each);
    each.children.forEach(visit);
  };
  parent.children.forEach(visit);
  return found;
}

/** Removes, at any depth, the elements that `isUnwanted` picks. */
export function prune(parent: XmlElement, isUnwanted: (each: XmlElement) => boolean): void {
  parent.children = parent.children.filter((each) => !isUnwanted(each));
  for (const each of parent.children) prune(each, isUnwanted);
}

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The element as XML, without its text, with each tag on a line of its own. */
export function serialize({ name, attributes, children }: XmlElement): string {
  const pairs = Object.entries(attributes)
    .map(([key, value]) => value === undefined ? "" : ` ${key}="${escaped(value)}"`).join("");
  if (children.length === 0) return `<${name}${pairs}/>\n`;
  return `<${name}${pairs}>\n${children.map(serialize).join("")}</${name}>\n`;
}
