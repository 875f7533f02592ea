import { importYaml } from "./deps.ts";
import { evaluate, type Spend } from "./python.ts";
import { real, type Value } from "./python_values.ts";

/** Xacro's tags for units, and what each is in metres or radians. */
const UNITS = {
  "!radians": 1,
  "!degrees": Math.PI / 180,
  "!meters": 1,
  "!millimeters": 0.001,
  "!foot": 0.3048,
  "!inches": 0.0254,
};

/** An expression with a unit, which is evaluated once the file is parsed. */
class Quantity {
  constructor(readonly expression: string, readonly unit: number) {}
}

/** What `xacro.load_yaml` gives for this text. */
export async function yamlValue(text: string, spend: Spend): Promise<Value> {
  const yaml = await importYaml();
  const { intYaml11Tag: int } = yaml;
  const schema = yaml.YAML11_SCHEMA.withTags(
    yaml.realMapTag,
    {
      ...int,
      resolve: (...given: Parameters<typeof int.resolve>) => {
        const value = int.resolve(...given);
        return typeof value === "number" ? BigInt(value) : value;
      },
    },
    Object.entries(UNITS).map(([tag, unit]) =>
      yaml.defineScalarTag(tag, {
        resolve: (source) => new Quantity(source, unit),
        identify: () => false,
      })
    ),
  );
  const noNames = { lookUp: () => Promise.resolve(undefined) };

  // Aliases let a short file repeat itself without end, so each visit counts.
  async function convert(item: unknown): Promise<Value> {
    await spend(1);
    if (item instanceof Quantity) {
      return real(await evaluate(item.expression, noNames, spend)) * item.unit;
    }
    if (Array.isArray(item)) return Array.fromAsync(item, convert);
    if (item instanceof Map) return new Map(await convert([...item]) as [Value, Value][]);
    return item && typeof item === "object" ? String(item) : (item ?? null) as Value;
  }
  return convert(yaml.load(text, { schema }));
}
