import * as fc from "npm:fast-check@5.0.1";
import { readNotation } from "../../loaders/properties/notation.ts";
import { asNumber } from "../../loaders/properties/values.ts";
import { assert, assertClose } from "../assert.ts";

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 2014, numRuns: 500 });

const number = fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((value) => value + 0);
const key = fc.stringMatching(/^k[a-z-]{0,6}$/);
const text = fc.stringMatching(/^[a-zA-Z0-9 äß./\\:;,(){}[\]"'-]{0,12}$/);
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(number, text, fc.boolean()),
    fc.array(tie("data"), { maxLength: 4 }),
    fc.dictionary(key, tie("data"), { maxKeys: 4, noNullPrototype: true }),
  ),
}));

function edn(value, gap) {
  if (typeof value !== "object") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map((item) => edn(item, gap)).join(gap)}]`;
  return `{${Object.entries(value).map(([name, item]) => `:${name} ${edn(item, gap)}`).join(gap)}}`;
}

Deno.test("any data reads back from EDN", async () => {
  await check(data, fc.constantFrom(" ", ", ", "\r\n\t", " ; note\n"), (value, gap) => {
    assert.deepEqual(readNotation(edn(value, gap)), value);
  });
});

Deno.test("any data reads back from JSON, compact or indented", async () => {
  await check(data, fc.constantFrom(0, 2), (value, indent) => {
    assert.deepEqual(readNotation(JSON.stringify(value, null, indent)), value);
  });
});

Deno.test("arithmetic agrees with JavaScript's", async () => {
  const OPERATIONS = {
    "+": (a, b) => a + b,
    "-": (a, b) => a - b,
    "*": (a, b) => a * b,
    "/": (a, b) => a / b,
  };
  const { sum } = fc.letrec((tie) => ({
    sum: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        fc.integer({ min: 1, max: 9 }).map((n) => [`${n}`, n]),
        fc.constant(["Math/PI", Math.PI]),
      ),
      fc.tuple(fc.constantFrom(..."+-*/"), tie("sum"), tie("sum"))
        .map(([sign, [a, x], [b, y]]) => [`(${sign} ${a} ${b})`, OPERATIONS[sign](x, y)])
        .filter(([, value]) => Number.isFinite(value)),
    ),
  }));
  await check(sum, ([typed, value]) => assertClose(readNotation(typed), value, 0));
});

Deno.test("a number reads the same with a decimal comma, spaces or degrees", async () => {
  await check(fc.integer({ min: -99999, max: 99999 }), (hundredths) => {
    const typed = (hundredths / 100).toFixed(2);
    assertClose(asNumber(` ${typed.replace(".", ",")}\u00a0`), hundredths / 100, 0);
    assertClose(asNumber(`${typed} deg`), hundredths * Math.PI / 18000, 1e-12);
  });
});

Deno.test("any text gives data or an error that is a sentence", async () => {
  const pieces = [
    ..."(){}[]\"',;:\\ +-*/",
    "let",
    "x",
    "1",
    "0x",
    "1e999",
    "deg",
    "Vector3f.",
    "__proto__",
    "“",
  ];
  const soup = fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((list) => list.join(""));
  await check(
    fc.oneof(soup, soup.map((inside) => `{${inside}}`), fc.string({ unit: "binary" })),
    (typed) => {
      try {
        readNotation(typed);
      } catch (error) {
        assert.match(error.message, /^[A-Z(\d"'+-].*\.$/s);
      }
    },
  );
});

Deno.test("nothing is run, and no key reaches a prototype", () => {
  for (
    const typed of ["(eval 1)", "(System/exit 0)", "(constructor 1)", "(Deno.exit 1)", "(toString)"]
  ) {
    assert.throws(() => readNotation(typed), /never run as code/);
  }
  const map = readNotation('{"__proto__": {"polluted": 1}}');
  assert.deepEqual([map.polluted, Object.keys(map)], [undefined, ["__proto__"]]);
});

Deno.test("let names values, the innermost first", () => {
  assert.deepEqual(readNotation("(let [a 1 b (+ a 1)] [a (let [a 5] (* a b)) a])"), [1, 10, 1]);
});

Deno.test("two numbers are not taken for one", () => {
  for (const typed of ["1 5", "", "1.2.3", "5 kg", "1,2,3"]) {
    assert.throws(() => asNumber(typed), /number/);
  }
});
