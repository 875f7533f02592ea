import type { Creature } from "../model/creature/anatomy.ts";
import type { Frame, TouchEntry, VisionEntry } from "../model/scene/readings.ts";
import type { Body, World } from "../model/scene/scene.ts";
import type { State } from "../physics/state.ts";
import { figure, vector } from "./figures.ts";
import { pairsOf } from "./panels/contacts.ts";
import { totalsOf } from "./panels/pressure.ts";
import { recognise } from "./kind.ts";
import { peakOf } from "./panels/hearing.ts";
import { degrees } from "./panels/proprioception.ts";
import { depthRange } from "./panels/vision.ts";

const MAX_LISTED = 12;

const indented = (lines: string): string => lines.replace(/^/gm, "  ");

function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount} ${amount === 1 ? one : many}`;
}

/** The first few items in words, and how many are left. */
function some<Item>(items: readonly Item[], describe: (item: Item) => string): string[] {
  const rest = items.length > MAX_LISTED ? [`and ${items.length - MAX_LISTED} more`] : [];
  return [...items.slice(0, MAX_LISTED).map(describe), ...rest];
}

function entries<Entry extends { name: string }>(
  reading: readonly Entry[],
  describe: (entry: Entry) => string,
): string {
  return some(reading, (entry) => `${entry.name}: ${describe(entry)}`).join("\n");
}

/**
 * A short summary of a creature, body, world, state, frame, reading, image or sound. Other values
 * come out much as `console.log` prints them, but rounded.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadCreature, text } from "@cortex/cortex";
 *
 * assert.match(text(await loadCreature("fixtures/worm/worm.glb")), /5 parts/);
 * ```
 */
export function text(anything: unknown): string {
  const { kind, value } = recognise(anything);
  switch (kind) {
    case "creature":
      return `creature "${value.name}"\n${indented(anatomy(value))}`;
    case "body":
      return `body ${placed(value)}\n${indented(anatomy(value.creature))}`;
    case "world":
      return worldText(value);
    case "state":
      return stateText(value);
    case "frame":
      return frameText(value);
    case "image":
      return `image of ${value.width} × ${value.height}`;
    case "sound":
      return `sound of ${figure(value.samples.length / value.rate)} s at ${value.rate} Hz`;
    case "touch":
      return entries(value, skinText);
    case "pressure":
      return entries(value, (skin) => {
        const { normal, shear } = totalsOf(skin), loaded = skin.normal.filter(Boolean).length;
        return `${figure(normal)} N on ${count(loaded, "feeler")}, shear ${figure(shear)} N`;
      });
    case "contacts":
      return some(
        pairsOf(value),
        ({ title, points, force }) =>
          `${title}: ${vector(force)} N at ${count(points.length, "point")}`,
      ).join("\n") || "no contact";
    case "jointState":
      return entries(
        value,
        ({ position, velocity }) => `position ${figure(position)}, velocity ${figure(velocity)}`,
      );
    case "pictured":
      return otherText(value.reading);
    case "vision":
      return entries(value, retinaText);
    case "hearing":
      return entries(
        value,
        ({ samples }) => `${count(samples.length, "sample")}, peak ${figure(peakOf(samples))}`,
      );
    case "cochlea":
      return entries(value, ({ frequencies, values }) => {
        const peak = peakOf(values), hz = Math.round(frequencies[values.indexOf(peak)]);
        return peak > 0 ? `loudest at ${hz} Hz, amplitude ${figure(peak)}` : "silence";
      });
    case "proprioception":
      return entries(
        value,
        ({ heading, pitch, roll }) =>
          `heading ${degrees(heading)}, pitch ${degrees(pitch)}, roll ${degrees(roll)}`,
      );
    case "movement":
      return entries(value, ({ tension }) => `tension ${Math.round(100 * tension)}%`);
    case "pose":
      return entries(value, (part) => `at ${vector(part.position)}, ${turned(part.rotation[3])}`);
    case "vestibular":
      return entries(
        value,
        (ear) => `${vector(ear.acceleration)} m/s², ${vector(ear.angularVelocity)} rad/s`,
      );
    default:
      return otherText(value);
  }
}

/** Numbers are rounded and keep to one line, so that a panel's height holds from frame to frame. */
function otherText(value: unknown): string {
  if (typeof value === "string") return value;
  if (Array.isArray(value) && value.length === 0) return "nothing";
  const isRecord = value?.constructor === Object && Object.keys(value).length > 0;
  if (!isRecord) return inline(value);
  return some(Object.entries(value), ([key, each]) => `${key}: ${inline(each)}`).join("\n");
}

function inline(value: unknown): string {
  const options = { depth: 2, iterableLimit: MAX_LISTED, breakLength: Infinity, compact: true };
  return Deno.inspect(value, options)
    .replace(
      /"(?:[^"\\]|\\.)*"|-?\d+\.\d{4,}(?:e-\d+)?/g,
      (found) => found.startsWith('"') ? found : String(+Number(found).toFixed(3)),
    )
    .replace(/\n\s*/g, " ");
}

function turned(w: number): string {
  return `turned ${degrees(2 * Math.acos(Math.min(1, Math.abs(w))))}`;
}

function called({ name, unnamed, creature }: Body): string {
  return unnamed ? creature.name : `"${name}"`;
}

function placed(body: Body): string {
  return `${called(body)} at ${vector(body.position)}`;
}

function weight({ parts }: Creature): string {
  const mass = parts.reduce((sum, part) => sum + part.mass, 0);
  return mass > 0 ? `${figure(mass)} kg` : "fixed";
}

function anatomy(creature: Creature): string {
  const { parts, joints, muscles, motors, eyes, ears, clips } = creature;
  const list = (noun: string, names: string[]): string[] =>
    names.length > 0 ? [`${count(names.length, noun)}: ${some(names, String).join(", ")}`] : [];
  const feelers = parts.reduce((sum, { skin }) => sum + (skin?.lengths.length ?? 0), 0);
  return [
    ...list("part", parts.map(({ name }) => name)).map((line) => `${line} (${weight(creature)})`),
    ...list("joint", joints.map(({ name, type }) => `${name} (${type})`)),
    ...list("muscle", muscles.map(({ name }) => name)),
    ...list("motor", motors.map(({ name, mode }) => `${name} (${mode})`)),
    ...list("eye", eyes.map(({ name, width, height }) => `${name} (${width} × ${height})`)),
    ...list("ear", ears.map(({ name }) => name)),
    ...list("clip", clips.map(({ name, duration }) => `${name} (${figure(duration)} s)`)),
    ...feelers > 0 ? [count(feelers, "feeler")] : [],
  ].join("\n");
}

function worldText({ bodies, fps, gravity, lights, resume }: World): string {
  // A snapshot's bodies hold the places they started from, which would mislead.
  const [noun, identify] = resume ? ["snapshot", called] : ["world", placed];
  const describe = (body: Body): string =>
    `  ${identify(body)}: ${count(body.creature.parts.length, "part")}, ${weight(body.creature)}`;
  return [
    `${noun} of ${count(bodies.length, "body", "bodies")} and ${count(lights.length, "light")}, ` +
    `${fps} fps, gravity ${vector(gravity)}`,
    ...some(bodies, describe),
  ].join("\n");
}

function stateText(state: State): string {
  const describe = (body: Body): string => `  ${placed({ ...body, ...state.pose(body) })}`;
  const heading = `state of frame ${state.index} at ${state.time.toFixed(3)} s`;
  return [heading, ...some(state.bodies, describe)].join("\n");
}

function frameText({ index, time, senses }: Frame): string {
  const readings = Object.entries(senses).map(([name, reading]) =>
    indented(`${name}\n${indented(text(reading))}`)
  );
  return [`frame ${index} at ${time.toFixed(3)} s`, ...readings].join("\n");
}

function skinText({ distance, length }: TouchEntry): string {
  const touching = distance.filter((each, i) => each < length[i]).length;
  return `${touching} of ${count(distance.length, "feeler")} in contact`;
}

function retinaText({ channel, values }: VisionEntry): string {
  const sensors = `${channel}, ${count(values.length, "sensor")}`;
  if (channel === "label") {
    return `${sensors}, ${count(new Set(values.filter(Boolean)).size, "part")} in sight`;
  }
  if (channel === "depth") {
    const { near, far } = depthRange(values);
    return `${sensors}, ${near > far ? "nothing in sight" : `${figure(near)} to ${figure(far)} m`}`;
  }
  return `${sensors}, mean ${figure(values.reduce((a, b) => a + b, 0) / (values.length || 1))}`;
}
