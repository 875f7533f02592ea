// An experiment that does, or goes wrong, as its input says.

class Sprain extends Error {
  name = "Sprain";
}

const thread = crypto.randomUUID();
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const exists = (path) => Deno.stat(path).then(() => true, () => false);

/** The logistic map: the least difference in its arithmetic grows until it shows. */
function chaos(x) {
  return Float64Array.from({ length: 500 }, () => x = 3.99 * x * (1 - x));
}

export default async function (input) {
  if (input.log) Deno.writeTextFileSync(input.log, `${input.echo} ${Deno.pid}\n`, { append: true });
  if (input.sleep) await sleep(input.sleep);
  while (input.gate && !await exists(input.gate)) await sleep(10);
  for (const end = Date.now() + (input.spin ?? 0); Date.now() < end;) {
    if (input.pulse) Atomics.add(input.pulse, 0, 1);
  }
  if (input.fail === "throw") throw new Sprain("twisted an ankle");
  if (input.fail === "throw text") throw "just text";
  if (input.fail === "exit") Deno.exit(1);
  if (input.fail === "function") return () => {};
  if (input.fail === "crash") {
    await new Promise(() => setTimeout(() => Promise.reject(new Error("out of the blue"))));
  }
  if (input.thread) return thread;
  return "chaos" in input ? chaos(input.chaos) : input.echo;
}
