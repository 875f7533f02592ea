// Every relative link, picture and anchor in the Markdown pages leads somewhere.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { assert } from "./assert.ts";
import { ROOT } from "./tools.ts";

const pages = [".", "docs", "python"].filter((folder) => existsSync(join(ROOT, folder))).flatMap((
  folder,
) => [...Deno.readDirSync(join(ROOT, folder))].map(({ name }) => join(folder, name)))
  .filter((path) => path.endsWith(".md"));

const proseOf = (page) =>
  Deno.readTextFileSync(join(ROOT, page)).replace(/^ *```[^]*?^ *```/gm, "");

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(page) {
  const counts = new Map();
  return Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) => {
    const slug = heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-");
    const earlier = counts.get(slug) ?? 0;
    counts.set(slug, earlier + 1);
    return earlier ? `${slug}-${earlier}` : slug;
  });
}

function resolves(page, link) {
  const [path, anchor] = link.split("#").map(decodeURIComponent);
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
}

Deno.test("every relative link and anchor in the docs resolves", () => {
  assert.ok(resolves("docs/senses.md", "worlds.md#forks"));
  assert.ok(!resolves("docs/senses.md", "worlds.md#spoons"));
  assert.ok(!resolves("docs/senses.md", "nowhere.md"));
  const links = pages.flatMap((page) =>
    Array.from(
      proseOf(page).replace(/`[^`\n]*`/g, "").matchAll(/\]\(([^)\s]+)\)/g),
      ([, link]) => ({ page, link }),
    )
  ).filter(({ link }) => !/^[a-z]+:/.test(link));
  assert.ok(links.some(({ page }) => page === "README.md"));
  assert.deepEqual(
    links.filter(({ page, link }) => !resolves(page, link))
      .map(({ page, link }) => `${page}: ${link}`),
    [],
  );
});
