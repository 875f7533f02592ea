import { Buffer } from "node:buffer";
import { loadSound } from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { exec, needs, tempFolder, works } from "../tools.ts";
import { dataUrl, FILES } from "./models.ts";

const read = (name) => Deno.readFileSync(`${FILES}/media/${name}`);
const loadBytes = (...parts) => loadSound(dataUrl(new Uint8Array(Buffer.concat(parts))));
const text = (string) => Buffer.from(string, "latin1");

const WAV = Deno.readFileSync(`${FILES}/chirp.wav`);
const CHIRP = await loadBytes(WAV);

/** The root mean square of the difference between some samples and a function of time. */
function errorOf({ rate, samples }, signal) {
  const squares = samples.reduce((sum, sample, i) => sum + (sample - signal(i / rate)) ** 2, 0);
  return Math.sqrt(squares / samples.length);
}

Deno.test("FLAC, alone, tagged or in Ogg, gives the samples of its WAV", async () => {
  const tag = text("ID3\x03\0\0\0\0\x01\x02".padEnd(140, "\xff"));
  for (const parts of [[read("chirp.flac")], [tag, read("chirp.flac")], [read("chirp.oga")]]) {
    const { rate, samples } = await loadBytes(...parts);
    assert.equal(rate, 8000);
    assertClose(samples, CHIRP.samples, 1e-7);
  }
});

Deno.test("Vorbis, Opus and MP3 keep their length and timing", async () => {
  const chirp = (t) => 16000 / 32768 * Math.sin(2 * Math.PI * (400 + 10000 * t) * t);
  for (const [name, rate] of [["chirp.ogg", 8000], ["chirp.opus", 48000], ["chirp.mp3", 8000]]) {
    const sound = await loadBytes(read(name));
    assert.deepEqual([sound.rate, sound.samples.length], [rate, rate / 10], name);
    // Being one sample late would give 0.07 at 48 kHz, and 0.37 at 8 kHz.
    assertClose(errorOf(sound, chirp), 0, 0.03, name);
  }
});

Deno.test("a WAV from a pipe is read to its end, whatever length it states", async () => {
  assert.deepEqual(await loadBytes(read("chirp-sox-pipe.wav")), CHIRP);
  const tags = text("LIST\x04\0\0\0INFO");
  for (const stated of [0, 0x7fff0000, 0x7ffff000, 0x7fffffff, 0x80000000, 0xffffffff]) {
    const file = Buffer.from(WAV);
    file.writeUInt32LE(Math.min(stated + 36, 0xffffffff), 4);
    file.writeUInt32LE(stated, 40);
    assert.deepEqual(await loadBytes(file), CHIRP);
    assert.deepEqual(await loadBytes(file, tags), CHIRP);
    await assert.rejects(loadBytes(file.subarray(0, 44), tags), /holds no sound/);
  }
});

Deno.test("a compressed sound that is cut short, corrupted or doubled is refused", async () => {
  for (const name of ["chirp.flac", "chirp.oga", "chirp.ogg", "chirp.opus", "chirp.mp3"]) {
    await assert.rejects(loadBytes(read(name).subarray(0, -200)), /is damaged/, name);
  }
  const ogg = read("chirp.ogg");
  await assert.rejects(loadBytes(ogg.with(-9, ogg.at(-9) ^ 1)), /checksum is wrong/);
  await assert.rejects(loadBytes(ogg, read("chirp.opus")), /more than one Vorbis, Opus or FLAC/);
  await assert.rejects(loadBytes(text("\xff\xf1\x50\x80 AAC")), /not a WAV, Ogg, MP3 or FLAC/);
});

const withFfmpeg = needs(works("ffmpeg", ["-version"]));

Deno.test("what ffmpeg pipes gives the mean of its channels", withFfmpeg, async () => {
  await using folder = await tempFolder();
  const outputs = {
    "-f wav": 1e-4,
    "-f wav -rf64 always": 1e-4,
    "-f flac": 1e-6,
    "-f ogg -c:a libvorbis -q:a 8": 0.01,
    "-f ogg -c:a libopus -b:a 256k": 0.01,
  };
  const source = "aevalsrc=0.9*sin(2000*t)|0|0.6*sin(2000*t):c=3.0:s=48000:d=0.5";
  for (const [flags, tolerance] of Object.entries(outputs)) {
    const command = `ffmpeg -v error -f lavfi -i '${source}' ${flags} - | cat > sound`;
    const { stderr } = await exec("sh", ["-c", command], { cwd: folder.path });
    const sound = await loadSound(`${folder.path}/sound`);
    assert.deepEqual([sound.rate, sound.samples.length], [48000, 24000], flags + stderr);
    assertClose(errorOf(sound, (t) => 0.5 * Math.sin(2000 * t)), 0, tolerance, flags);
  }
});
