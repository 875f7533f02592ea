import { drawPicture, encodePng, lineChart, loadImage, saveImage, textWidth } from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { tempFolder } from "../tools.ts";
import { boxOf, pixelAt } from "./pixels.ts";

const onBlack = (...marks) =>
  drawPicture(100, 100, marks.map((mark) => ({ color: "white", ...mark })), "black");

const inkOf = ({ data }) => data.reduce((sum, byte, i) => i % 4 ? sum : sum + byte / 255, 0);

Deno.test("a shape's ink equals its area, wherever it lies on the pixels", () => {
  const areas = [
    [{ type: "rect", x: 10.3, y: 20.6, width: 30.5, height: 7.25 }, 30.5 * 7.25],
    [{ type: "rect", x: 5, y: 5, width: 60, height: 40, radius: 10 }, 2400 - 100 * (4 - Math.PI)],
    [{ type: "circle", x: 50.2, y: 49.7, radius: 30 }, 900 * Math.PI],
    [{ type: "polygon", points: [[10, 10], [90, 13.5], [10, 70]] }, 60 * 80 / 2],
    [{ type: "line", points: [[10, 10], [40, 50]], width: 3 }, 50 * 3],
    [{ type: "rect", x: 0, y: 0, width: 10, height: 10, opacity: 0.4 }, 40],
  ];
  for (const [mark, area] of areas) assertClose(inkOf(onBlack(mark)), area, area / 200, mark.type);
});

Deno.test("what falls outside a picture is cut off", () => {
  for (const [x, y] of [[0, 0], [100, 0], [0, 100], [100, 100]]) {
    assertClose(inkOf(onBlack({ type: "circle", x, y, radius: 30 })), 225 * Math.PI, 4);
  }
  assert.equal(inkOf(onBlack({ type: "rect", x: -1e9, y: -1e9, width: 3e9, height: 3e9 })), 1e4);
  assert.equal(inkOf(onBlack({ type: "text", text: "gone", x: -500, y: 50 })), 0);
});

Deno.test("text lies where it is aligned, as wide as textWidth says", () => {
  const width = textWidth("HEH", 20);
  for (const [align, left] of [["left", 50], ["center", 50 - width / 2], ["right", 50 - width]]) {
    const image = onBlack({ type: "text", text: "HEH", x: 50, y: 30, size: 20, align });
    const ink = boxOf(image, ([red]) => red > 100);
    assertClose([ink.left, ink.right], [left, left + width], 2.5, align);
    assertClose((ink.top + ink.bottom) / 2, 30, 1);
  }
});

Deno.test("long text is cut short, and a letter that the font lacks loses its accent", () => {
  const letters = (text, more) => onBlack({ type: "text", text, x: 0, y: 50, ...more });
  assert.ok(boxOf(letters("W".repeat(50), { maxWidth: 60 }), ([red]) => red > 0).right <= 60);
  assert.deepEqual(letters("č猫"), letters("c?"));
  assert.notDeepEqual(letters("ä"), letters("a"));
});

Deno.test("an image is enlarged with sharp pixels and reduced by averaging", () => {
  const image = { width: 2, height: 1, data: Uint8Array.of(200, 0, 0, 255, 0, 0, 100, 255) };
  const drawn = (width) => onBlack({ type: "image", image, x: 0, y: 0, width, height: 1 });
  assert.deepEqual([pixelAt(drawn(8), 3, 0), pixelAt(drawn(8), 4, 0)], [[200, 0, 0], [0, 0, 100]]);
  assert.deepEqual(pixelAt(drawn(1), 0, 0), [100, 0, 50]);
});

Deno.test("a chart puts a series' peak where its x says", () => {
  const isCurve = ([red, , blue], _x, y) => y > 56 && blue > 240 && red < 110;
  const chart = lineChart({ tent: [0, 8, 0] }, { x: [0, 25, 100] });
  const curve = boxOf(chart, isCurve);
  const peak = boxOf(chart, (color, x, y) => y <= curve.top + 1 && isCurve(color, x, y));
  assertClose((peak.left - curve.left) / (curve.right - curve.left), 0.25, 0.01);
});

Deno.test("a chart's last tick fits, however long its number", () => {
  const chart = lineChart({ rise: [0, 1] }, { x: [0, 100_000_000] });
  const page = String(pixelAt(chart, 0, 0));
  assert.ok(boxOf(chart, (color) => String(color) !== page).right < chart.width - 3);
});

Deno.test("a chart copes with no data, one value, a flat line and gaps", () => {
  for (const values of [[], [3], [0, 0], [1e-9, 1e-9], [1, NaN, Infinity, 2]]) {
    assert.equal(lineChart({ values }).width, 720);
  }
});

Deno.test("bad marks are named", () => {
  assert.throws(() => onBlack({ type: "square" }), /no type "square".*"rect"/);
  assert.throws(() => onBlack({ type: "rect", x: NaN, y: 0, width: 1, height: 1 }), /finite/);
  assert.throws(() => onBlack({ type: "line" }), /points/);
  assert.throws(() => drawPicture(0, 10, []), /width of a picture/);
});

Deno.test("saveImage writes a PNG and makes its folder", async () => {
  await using folder = await tempFolder();
  const image = onBlack({ type: "circle", x: 30, y: 60, radius: 20, color: "orange" });
  await saveImage(`${folder.path}/a/b/disc.png`, image);
  const saved = await loadImage(`${folder.path}/a/b/disc.png`);
  assert.deepEqual(Uint8Array.from(saved.data), image.data);
  await assert.rejects(saveImage(`${folder.path}/disc.jpg`, image), /ending in ".png"/);
});

Deno.test("a notebook displays a picture inline, and the picture is still plain data", async () => {
  const image = onBlack({ type: "circle", x: 30, y: 60, radius: 20 });
  const bundle = await image[Symbol.for("Jupyter.display")]();
  assert.deepEqual(Uint8Array.fromBase64(bundle["image/png"]), encodePng(image));
  assert.deepEqual(structuredClone(image), image);
});
