// Compiles one model from our own bodies and any MJCF models beside them.

import type { OwnInstance } from "../instance.ts";
import { compile, type MjModel, quietly } from "../library.ts";
import { attachModels, frameXml } from "../mjcf/attach.ts";
import type { Group } from "../workspace.ts";
import type { BodyXml } from "./body_xml.ts";
import { element, IMMOVABLE, PREFIX } from "./xml.ts";

const PROBE = element("geom", {
  name: "probe",
  type: "capsule",
  size: [1, 1],
  contype: 0,
  conaffinity: 0,
});

/** The solver's tolerance for a lone body. */
const TOLERANCE = 1e-8;

/**
 * The least and greatest of the bodies' mean masses. The solver's tolerance is relative to the
 * heaviest, and must suit the lightest.
 */
function massRange(own: readonly OwnInstance[]): { lightest: number; heaviest: number } {
  let lightest = Infinity, heaviest = 0;
  for (const { model: { links }, state } of own) {
    const moving = links.filter(({ isFixed }) => !isFixed);
    const mean = moving.reduce((sum, { mass }) => sum + mass.mass, 0) / moving.length;
    if (moving.length > 0) lightest = Math.min(lightest, mean), heaviest = Math.max(heaviest, mean);
    if (state.isMoved) heaviest = Math.max(heaviest, IMMOVABLE);
  }
  return { lightest: Math.min(lightest, heaviest), heaviest };
}

/** The options of a world without MJCF models. */
function optionsXml(own: readonly OwnInstance[]): string {
  const trees = own.reduce((sum, { blueprint: { roots } }) => {
    return sum + roots.filter(({ dof, node, end }) => dof >= 0 || end > node + 1).length;
  }, 0);
  const flags = element("flag", { island: trees > 1 ? "enable" : "disable" });
  const { lightest, heaviest } = massRange(own);
  return element("option", {
    cone: "elliptic",
    tolerance: TOLERANCE * lightest / heaviest,
  }, flags) +
    element("statistic", { meaninertia: heaviest });
}

function groupXml({ own, models }: Group, arena: number): string {
  const section = (name: Exclude<keyof BodyXml, "assets">): string =>
    own.map(({ blueprint }, i) => blueprint.xml[name].replaceAll(PREFIX, `own${i}/`)).join("");
  const assets = new Set(own.flatMap(({ blueprint }) => blueprint.xml.assets));
  const bodies = section("worldbody") + models.map(frameXml).join("");
  return element(
    "mujoco",
    {},
    [
      element("compiler", {
        angle: "radian",
        inertiafromgeom: false,
        balanceinertia: true,
        boundinertia: 1e-14,
      }),
      element("size", { memory: arena }),
      models.length === 0 ? optionsXml(own) : "",
      element("asset", {}, [...assets].join("")),
      element("worldbody", {}, (own.length > 0 ? PROBE : "") + bodies),
      ...(["contact", "equality", "tendon"] as const).map((name) =>
        element(name, {}, section(name))
      ),
    ].join(""),
  );
}

/** The model for a group, which the caller must delete. */
export function compileGroup(group: Group, arena: number): MjModel {
  const xml = groupXml(group, arena);
  try {
    // It warns of each setting of a model that an attachment leaves out, such as a camera's range.
    return quietly(() => group.models.length === 0 ? compile(xml) : attachModels(xml, group));
  } catch (cause) {
    const names = [...group.models, ...group.own].map(({ body }) => `"${body.name}"`);
    const listed = names.slice(0, 5).join(", ") + (names.length > 5 ? " and others" : "");
    throw new Error(`MuJoCo cannot build a world of ${listed}: ${(cause as Error).message}`, {
      cause,
    });
  }
}
