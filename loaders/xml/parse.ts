import { checkLimit } from "../../model/limits.ts";
import { damaged, wrongFormat } from "../errors.ts";
import { decodeText } from "../text.ts";
import { SaxesParser } from "./deps.ts";
import { element, type XmlElement } from "./element.ts";
import { declareEntities } from "./entities.ts";
import { XML_LIMITS } from "./limits.ts";

/** Breaches of the standard that ROS and MuJoCo let by, so published models have them. */
const TOLERATED = /XML declaration|version number|no whitespace between|outside of root|"\]\]>"/;

/** `text` with its comments emptied, since people write "--" in them. Lines keep their numbers. */
function withoutComments(text: string): string {
  const kept = [];
  let from = 0;
  for (let start; (start = text.indexOf("<!--", from)) >= 0;) {
    const end = text.indexOf("-->", start + 4);
    if (end < 0) break;
    kept.push(text.slice(from, start), text.slice(start, end).replace(/[^\n]+/g, ""));
    from = end + 3;
  }
  return kept.join("") + text.slice(from);
}

/** The root element of an XML file in any encoding. Name the `file` if it is an included one. */
export function parseXml(
  bytes: Uint8Array,
  warn: (message: string) => void,
  file?: string,
): XmlElement {
  const text = withoutComments(decodeText(bytes, warn));
  if (!text.trimStart().startsWith("<")) throw wrongFormat("an XML file", bytes, "Check the path.");
  const parser = new SaxesParser();
  const open = [element("document")];
  const addText = (more: string): void => void (open.at(-1)!.text += more);
  let count = 0;
  parser.on("error", ({ message }) => {
    if (TOLERATED.test(message)) return;
    throw damaged("XML", `on line ${parser.line}, ${message.replace(/^[\d:]+ |\.$/g, "")}`);
  });
  parser.on("doctype", (doctype) => declareEntities(doctype, parser.ENTITIES));
  parser.on("opentag", ({ name, attributes }) => {
    checkLimit("The number of XML elements", ++count, XML_LIMITS.elements, "Split the model.");
    checkLimit("The nesting of XML elements", open.length, XML_LIMITS.depth, "Split the model.");
    const opened = element(name, attributes, [], `line ${parser.line}${file ? ` of ${file}` : ""}`);
    open.at(-1)!.children.push(opened);
    open.push(opened);
  });
  parser.on("closetag", () => void open.pop());
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.write(text).close();
  return open[0].children[0];
}
