// EMPATH: a worm plays, and then tells what another worm feels, from its joint angles or a video.

import { watchAngles } from "./empath/angles.ts";
import { watchVideo } from "./empath/video.ts";

const isVideo = Deno.args.some((arg) => /^--(video|film|camera|background)(=|$)/.test(arg));
await (isVideo ? watchVideo() : watchAngles());
