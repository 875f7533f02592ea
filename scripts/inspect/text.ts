// A summary as tables for a terminal.

import type { Summary } from "./summary.ts";

type Cell = string | number;

const rounded = (value: number): string => String(+value.toFixed(4) || 0);
const vector = (values: readonly number[]): string => `[${values.map(rounded).join(", ")}]`;
const degrees = (radians: number): string => `${+(radians * 180 / Math.PI).toFixed(1)}°`;

/** A name in a file must not steer the terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, "�");

function table(heads: string, rows: readonly Cell[][]): string[] {
  if (rows.length === 0) return [];
  const cells = [heads.split(", "), ...rows]
    .map((row) => row.map((cell) => typeof cell === "number" ? rounded(cell) : printable(cell)));
  const widths = cells[0].map((_, i) =>
    cells.reduce((most, row) => Math.max(most, row[i].length), 0)
  );
  return [
    "",
    ...cells.map((row) => row.map((cell, i) => cell.padEnd(widths[i])).join("  ").trimEnd()),
  ];
}

function limitsOf(joint: Summary["joints"][number]): string {
  switch (joint.type) {
    case "point":
    case "weld":
      return "";
    case "hinge":
      return `${joint.limit?.map(degrees).join(" to ") ?? "free"} about ${vector(joint.axis)}`;
    case "slider": {
      const limit = joint.limit ? `${joint.limit.map(rounded).join(" to ")} m` : "free";
      return `${limit} along ${vector(joint.axis)}`;
    }
    case "cone": {
      const even = [joint.limitXY, joint.limitXZ, joint.twist].map(degrees);
      const uneven = [joint.ranges?.heading, joint.ranges?.pitch, joint.ranges?.roll];
      const [xy, xz, twist] = even.map((limit, i) => uneven[i]?.map(degrees).join(" to ") ?? limit);
      return `xy ${xy}, xz ${xz}, twist ${twist}`;
    }
  }
}

/** One line of totals. */
export function headline({ name, parts, joints, muscles, motors, eyes, ears }: Summary): string {
  const sum = (counts: number[]): number => counts.reduce((a, b) => a + b, 0);
  const counts = {
    part: parts.length,
    joint: joints.length,
    muscle: muscles.length,
    ...motors.length > 0 && { motor: motors.length },
    eye: eyes.length,
    ear: ears.length,
    feeler: sum(parts.map(({ feelers }) => feelers)),
    "retina sensor": sum(eyes.flatMap(({ sensors }) => Object.values(sensors))),
  };
  const phrases = Object.entries(counts)
    .map(([noun, count]) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`);
  return `${printable(name)}: ${phrases.join(", ")}`;
}

/** The whole report. */
export function summaryText(summary: Summary): string {
  const { parts, joints, muscles, motors, clips, eyes, ears, lights, warnings } = summary;
  return [
    headline(summary),
    ...table(
      "Part, Mass (kg), Size (m), Collider, Triangles, Feelers",
      parts.map(({ name, mass, min, max, collider, triangles, feelers }) => {
        const size = max.map((end, axis) => rounded(end - min[axis])).join(" × ");
        return [name, mass || "fixed", size, collider, triangles, feelers];
      }),
    ),
    ...table(
      "Joint, Type, First, Second, Limits",
      joints.map((joint) => [joint.name, joint.type, ...joint.parts, limitsOf(joint)]),
    ),
    ...table(
      "Muscle, Turns, Against, Axis, Strength (N·m), Neurons",
      muscles.map((
        { name, part, against = "", axis, strength, neurons },
      ) => [name, part, against, vector(axis), strength, neurons]),
    ),
    ...table(
      "Motor, Joint, Mode, Strength (N·m or N), Range",
      motors.map((
        { name, joint = "", mode, strength, range },
      ) => [name, joint, mode, strength, vector(range)]),
    ),
    ...table(
      "Clip, Length (s), Parts, Motors",
      clips.map((
        { name, duration, parts, motors },
      ) => [name, duration, parts.length, motors.length]),
    ),
    ...table(
      "Eye, On, Looks along, Field, Retina, Sensors",
      eyes.map(({ name, part, forward, fov, width, height, sensors }) => {
        const counts = Object.entries(sensors).map((entry) => entry.join(" ")).join(", ");
        return [name, part, vector(forward), degrees(fov), `${width} × ${height}`, counts];
      }),
    ),
    ...table("Ear, On, At", ears.map(({ name, part, position }) => [name, part, vector(position)])),
    ...table(
      "Light, Intensity, At",
      lights.map(({ type, intensity, position }) => [type, intensity, vector(position)]),
    ),
    "",
    ...warnings.length > 0
      ? warnings.map((text) => `warning: ${printable(text)}`)
      : ["No warnings."],
  ].join("\n");
}
