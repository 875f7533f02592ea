// The ways in which a user gets Cortex, each into a new folder that has no deno.json.
import { assert } from "../assert.ts";
import { deno, exec, needs, ROOT, tempFolder, works } from "../tools.ts";

async function succeed(running) {
  const { code, stdout, stderr } = await running;
  assert.equal(code, 0, stderr);
  return stdout;
}

/** Serves the checkout as a static file host would. */
async function byUrl(path, stack) {
  async function serveFile({ url }) {
    const { pathname } = new URL(url);
    const bytes = await Deno.readFile(ROOT + decodeURIComponent(pathname)).catch(() => undefined);
    return new Response(bytes, { status: bytes ? 200 : 404 });
  }
  const server = stack.use(
    Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, serveFile),
  );
  const host = `127.0.0.1:${server.addr.port}`;
  // A cache of its own, or a port that came round again would get an earlier run's modules.
  const cache = stack.use(await tempFolder()).path;
  const { npmCache } = JSON.parse(await succeed(deno(["info", "--json"], { cwd: path })));
  await Deno.symlink(npmCache, `${cache}/npm`, { type: "junction" });
  return {
    specifier: (entry = "mod") => `http://${host}/${entry}.ts`,
    flags: [`--allow-import=${host}`],
    env: { DENO_DIR: cache },
  };
}

const git = (...args) => succeed(exec("git", args));

/** A repository with a commit of the tree as it is now, so that uncommitted work is tested too. */
async function repository(stack) {
  const origin = stack.use(await tempFolder()).path;
  const inOrigin = [`--git-dir=${origin}`, `--work-tree=${ROOT}`];
  const author = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgSign=false"];
  await git("init", "--bare", origin);
  await git(...inOrigin, "add", "--all");
  await git(...inOrigin, ...author, "commit", "--no-verify", "--message=Ship");
  return origin;
}

async function byClone(path, stack) {
  await git("clone", await repository(stack), `${path}/cortex`);
  return { specifier: (entry = "mod") => `./cortex/${entry}.ts`, library: `${path}/cortex` };
}

async function byNpm(path, source) {
  await Deno.writeTextFile(`${path}/package.json`, '{ "type": "module" }');
  const quietly = ["--prefer-offline", "--no-audit", "--no-fund", "--no-update-notifier"];
  await succeed(exec("npm", ["install", ...quietly, source], { cwd: path }));
  return {
    specifier: (entry = "mod") => `@cortex/cortex${entry === "mod" ? "" : `/${entry}`}`,
    library: `${path}/node_modules/@cortex/cortex`,
  };
}

async function byTarball(path) {
  await succeed(deno(["pack", "--allow-dirty", "-o", `${path}/cortex.tgz`]));
  return await byNpm(path, "cortex.tgz");
}

const byGitUrl = async (path, stack) => byNpm(path, `git+file://${await repository(stack)}`);

function way(name, fetchInto, isPossible = true) {
  /**
   * A user's project, which `await using` removes:
   * - `path` is its folder, and `library` that of its copy of Cortex, if it has one;
   * - `specifier(entry?)` is what to import for `"mod"`, `"redis"` and so on;
   * - `write(file, source)` saves a module, with "@cortex/cortex" replaced by that specifier;
   * - `command(file, ...flags)` gives the options of a `Deno.Command` that runs it;
   * - `run(source, ...flags)` saves and runs a script, and gives `{ code, stdout, stderr }`.
   */
  async function install() {
    await using stack = new AsyncDisposableStack();
    const { path } = stack.use(await tempFolder());
    const { specifier, library, flags = [], env } = await fetchInto(path, stack);
    const write = (file, source) =>
      Deno.writeTextFile(
        `${path}/${file}`,
        source.replace(/"@cortex\/cortex(?:\/(\w+))?"/g, (_, entry) => `"${specifier(entry)}"`),
      );
    const command = (file, ...more) => ({
      args: ["run", "--no-prompt", ...flags, ...more, file],
      cwd: path,
      env,
    });
    async function run(source, ...more) {
      await write("main.ts", source);
      const { args, ...options } = command("main.ts", ...more);
      return await deno(args, options);
    }
    const kept = stack.move();
    const dispose = () => kept.disposeAsync();
    return { path, library, specifier, write, command, run, [Symbol.asyncDispose]: dispose };
  }
  return { name, options: needs(isPossible), install };
}

/** Use as `Deno.test(name, options, async () => { await using project = await install(); … })`. */
export const WAYS = [
  way("by URL", byUrl),
  way("from a git clone", byClone, works("git")),
  way("from the tarball", byTarball, works("npm")),
];

/** `npm install git+file://…`. It builds as the tarball does, so it is not tried with all of `WAYS`. */
export const BY_GIT_URL = way("from a git URL", byGitUrl, works("git") && works("npm"));
