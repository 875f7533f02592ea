import cartpole from "../../scripts/environments/cartpole.ts";
import { assert } from "../assert.ts";
import { connect, until } from "../view/watching.ts";

Deno.test("one page follows an environment from episode to episode", async () => {
  using env = cartpole.clone();
  env.reset(1);
  await using viewer = await env.watch();
  const page = await connect(viewer.url), shown = () => page.all("update").at(-1);
  for (let i = 0; i < 3; i++) env.step([1]);
  await viewer.show();
  await until(() => shown()?.index === 3);
  const before = shown().poses;
  env.reset(2);
  await viewer.show();
  await until(() => shown().index === 0);
  assert.notDeepEqual(shown().poses, before);
});
