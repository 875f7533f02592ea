import { loadCreature, saveImage } from "../mod.ts";
import { drawCreature } from "./inspect/drawing.ts";
import { summarize } from "./inspect/summary.ts";
import { summaryText } from "./inspect/text.ts";
import { UsageError } from "./lib/flags.ts";
import { script } from "./lib/script.ts";

function pairsIn(flag: string, text: string): Record<string, string> {
  return Object.fromEntries(
    text.split(",").map((pair) => {
      const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
      if (!name) throw new UsageError(`--${flag} takes NAME=VALUE pairs, but has "${pair}".`);
      return [name, value];
    }),
  );
}

await script({
  about: "Checks a .blend, glTF, URDF or MJCF file: its parts, joints, sensors and warnings.",
  args: ["FILE"],
  flags: {
    json: { type: "boolean", help: "Print JSON" },
    png: { type: "string", value: "FILE", help: "Draw the creature with its organs and feelers" },
    unmodified: { type: "boolean", help: "Take a .blend's meshes without their modifiers" },
    rig: { type: "boolean", help: "Make a jointed body of each armature" },
    scale: { type: "number", min: 0, help: "Multiply every length, as by 0.01 for centimetres" },
    packages: {
      type: "string",
      value: "FOLDERS",
      help: "A URDF's packages: FOLDER,… or NAME=FOLDER,…",
    },
    xacro: { type: "string", value: "ARGS", help: "A Xacro file's arguments: NAME=VALUE,…" },
  },
}, async ({ args: [file], json, png, unmodified, rig, scale, packages, xacro }) => {
  const warnings: string[] = [];
  const onWarning = (message: string): number => warnings.push(message);
  const creature = await loadCreature(file, {
    unmodified,
    rig,
    scale,
    packages: packages?.includes("=") ? pairsIn("packages", packages) : packages?.split(","),
    args: xacro ? pairsIn("xacro", xacro) : undefined,
    onWarning,
  });
  const summary = summarize(creature, warnings);
  if (png) await saveImage(png, drawCreature(creature, summary));
  console.log(json ? JSON.stringify(summary, null, 2) : summaryText(summary));
});
