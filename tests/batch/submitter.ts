// Submits the inputs that it is given as JSON, and prints its progress and then the results.
import { batch } from "../../redis.ts";

const [redis, inputs] = Deno.args;
const results = await batch("tests/batch/experiment.ts", JSON.parse(inputs), {
  redis,
  onProgress: ({ index }) => console.log(`done ${index}`),
});
console.log(JSON.stringify(results));
