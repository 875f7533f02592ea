import { loadCreature, saveImage } from "../mod.ts";
import { drawCreature } from "./inspect/drawing.ts";
import { summarize } from "./inspect/summary.ts";
import { summaryText } from "./inspect/text.ts";
import { script } from "./lib/script.ts";

await script({
  about: "Checks a .blend, .glb or .gltf before a run: its parts, bindings, sensors and warnings.",
  args: ["FILE"],
  flags: {
    json: { type: "boolean", help: "Print JSON" },
    png: { type: "string", value: "FILE", help: "Draw the creature with its organs and feelers" },
    unmodified: { type: "boolean", help: "Take a .blend's meshes without their modifiers" },
    rig: { type: "boolean", help: "Make a jointed body of each armature" },
    scale: { type: "number", min: 0, help: "Multiply every length, as by 0.01 for centimetres" },
  },
}, async ({ args: [file], json, png, unmodified, rig, scale }) => {
  const warnings: string[] = [];
  const onWarning = (message: string): number => warnings.push(message);
  const creature = await loadCreature(file, { unmodified, rig, scale, onWarning });
  const summary = summarize(creature, warnings);
  if (png) await saveImage(png, drawCreature(creature, summary));
  console.log(json ? JSON.stringify(summary, null, 2) : summaryText(summary));
});
