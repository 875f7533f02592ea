import { decodeText } from "../../text.ts";
import type { Context } from "./context.ts";
import { joined, str, type Value } from "./python_values.ts";
import { argument } from "./substitute.ts";

/** The functions of the module `xacro`. */
export function xacroModule(context: Context): Map<Value, Value> {
  const say = (words: Value[]): string => {
    context.warn(joined(words, " "));
    return "";
  };
  return new Map(Object.entries<Value>({
    load_yaml: async ([reference]) => {
      context.countInclude(1);
      const { bytes } = await context.find(context.location, str(reference));
      const { yamlValue } = await import("./yaml.ts");
      return yamlValue(decodeText(bytes, context.warn), context.spend);
    },
    abs_filename: ([reference]) => reference,
    arg: ([name]) => argument(str(name), context),
    dotify: ([dict]) => dict,
    tokenize: ([text]) => str(text).split(/[,; ]/).filter(Boolean),
    message: () => "",
    print_location: () => "",
    warning: say,
    error: say,
    fatal: (words) => Promise.reject(new Error(joined(words, " "))),
  }));
}
