import { CUES } from "../../scripts/hand/story.ts";
import { median, type Row } from "../row.ts";

const ROUNDS = 3;

/** The seconds that the whole command takes, from starting Deno to the finished video. */
function timeRecording(path: string): number {
  const start = performance.now();
  const { success, stderr } = new Deno.Command(Deno.execPath(), {
    args: ["task", "--quiet", "hand", "--record", path],
    cwd: `${import.meta.dirname}/../..`,
  }).outputSync();
  if (!success) throw new Error(`The hand was not recorded. ${new TextDecoder().decode(stderr)}`);
  return (performance.now() - start) / 1000;
}

/** The hand's story as an MP4: its senses, the scene with shadows, the panels, and ffmpeg. */
export default async function (): Promise<Row[]> {
  const folder = await Deno.makeTempDir();
  try {
    const seconds = median(
      Array.from({ length: ROUNDS }, () => timeRecording(`${folder}/hand.mp4`)),
    );
    return [{
      work: "`deno task hand --record`",
      detail: `${CUES.end} frames in ${seconds.toFixed(1)} s`,
      value: CUES.end / seconds,
      unit: " frames a second",
      atLeast: 30,
    }];
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
