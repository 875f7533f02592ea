import { loadImage, loadSound } from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { exec, needs, ROOT, tempFolder, works } from "../tools.ts";
import { dataUrl, FILES, png } from "./models.ts";

const withFfmpeg = needs(works("ffmpeg", ["-version"]));

/** Has ffmpeg write each of `outputs`, by file name, from one input. */
async function convert(folder, input, outputs) {
  const targets = Object.entries(outputs).flatMap((
    [name, flags],
  ) => [...flags.split(" "), `${folder}/${name}`]);
  const { code, stderr } = await exec("ffmpeg", ["-v", "error", ...input, ...targets]);
  assert.equal(code, 0, stderr);
}

Deno.test(
  "PNGs of each depth and colour type, interlaced too, and JPEGs load",
  withFfmpeg,
  async () => {
    await using folder = await tempFolder();
    // Black and white survive every format. The size leaves Adam7's passes and rows' bytes ragged.
    const level = (x, y) => (x * x + 3 * y) % 5 < 2 ? 255 : 0;
    await Deno.writeFile(`${folder.path}/in.png`, await png(13, 11, level));
    const formats = "monob gray gray16be ya8 ya16be rgb24 rgb48be rgba rgba64be pal8".split(" ");
    const outputs = Object.fromEntries(formats.flatMap((format) => [
      [`${format}.png`, `-pix_fmt ${format} -sws_dither none -pred mixed`],
      [`${format}-adam7.png`, `-pix_fmt ${format} -sws_dither none -pred paeth -flags +ildct`],
    ]));
    outputs["photo.jpg"] = "-q:v 1 -pix_fmt yuvj444p";
    await convert(folder.path, ["-i", `${folder.path}/in.png`], outputs);
    const expected = Array.from({ length: 13 * 11 }, (_, i) => level(i % 13, Math.floor(i / 13)))
      .flatMap((value) => [value, value, value, 255]);
    for (const name of Object.keys(outputs)) {
      const { width, height, data } = await loadImage(`${folder.path}/${name}`);
      assert.deepEqual([width, height], [13, 11]);
      // For white, ffmpeg writes 252 in a palette and 0xff00 in 16 bits.
      assertClose(data, expected, name.endsWith("jpg") ? 12 : name.startsWith("pal") ? 3 : 1, name);
    }
  },
);

Deno.test("a PNG keeps its colours and alpha", async () => {
  const paint = (x, y) => [40 * x, 90 * y, 7, 255 - 30 * x];
  const { data } = await loadImage(dataUrl(await png(3, 2, paint)));
  assert.deepEqual([...data], [0, 1, 2, 3, 4, 5].flatMap((i) => paint(i % 3, Math.floor(i / 3))));
});

Deno.test("a damaged PNG is refused", async () => {
  const bytes = await Deno.readFile(`${ROOT}/fixtures/worm/skin.png`);
  await assert.rejects(loadImage(dataUrl(bytes.subarray(0, -20))), /damaged: it is cut short/);
  await assert.rejects(loadImage(dataUrl(bytes.with(-20, bytes.at(-20) ^ 1))), /checksum/);
  await assert.rejects(loadImage(dataUrl(bytes.with(4, 10))), /signature/);
});

Deno.test(
  "WAVs of each width and container give the mean of their channels",
  withFfmpeg,
  async () => {
    await using folder = await tempFolder();
    const errors = {
      u8: 0.01,
      s16le: 1e-4,
      s24le: 1e-6,
      s32le: 1e-6,
      s64le: 1e-6,
      f32le: 1e-6,
      f64le: 1e-6,
      alaw: 0.02,
      mulaw: 0.02,
    };
    const outputs = Object.fromEntries(
      Object.keys(errors).flatMap((codec) => [
        [`${codec}.wav`, `-c:a pcm_${codec}`],
        [`${codec}.rf64.wav`, `-c:a pcm_${codec} -rf64 always`],
      ]),
    );
    for (
      const [channels, share] of [["0.8*sin(2000*t)", 0.8], [
        "0.9*sin(2000*t)|0|0.6*sin(2000*t)",
        0.5,
      ]]
    ) {
      await convert(
        folder.path,
        ["-y", "-f", "lavfi", "-i", `aevalsrc=${channels}:s=11025:d=0.08`],
        outputs,
      );
      const expected = Array.from({ length: 882 }, (_, i) => share * Math.sin(2000 * i / 11025));
      for (const name of Object.keys(outputs)) {
        const { rate, samples } = await loadSound(`${folder.path}/${name}`);
        assert.equal(rate, 11025);
        assertClose(samples, expected, errors[name.split(".")[0]], name);
      }
    }
  },
);

Deno.test("a WAV loads as it was written, and is refused when cut short or compressed", async () => {
  const bytes = await Deno.readFile(`${FILES}/chirp.wav`);
  const chirp = (t) => 16000 / 32768 * Math.sin(2 * Math.PI * (400 + 10000 * t) * t);
  const { samples } = await loadSound(`${FILES}/chirp.wav`);
  assertClose(samples, Array.from({ length: 800 }, (_, i) => chirp(i / 8000)), 1e-4);
  await assert.rejects(loadSound(dataUrl(bytes.subarray(0, 900))), /cut short, at 856 of 1600/);
  await assert.rejects(loadSound(dataUrl(bytes.with(20, 85))), /compressed.*Save it as PCM/);
  await assert.rejects(
    loadSound(dataUrl(await png(1, 1))),
    /not a WAV, Ogg, MP3 or FLAC file. Convert it/,
  );
});
