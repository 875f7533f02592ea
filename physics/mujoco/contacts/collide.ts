// Finds the contacts of a substep: those that touch, and those that may before it ends.

import { add, scale, type Vec3 } from "../../../model/math/vector.ts";
import { IMPEDANCE } from "../build/xml.ts";
import { mujoco } from "../library.ts";
import type { Workspace } from "../workspace.ts";
import { DIM, DOUBLES, FLEX, FRAME, FRICTION, GEOM, INTS, POS, SOLIMP, SOLREF } from "./buffer.ts";
import { actsOnFirst } from "./geoms.ts";
import { type SceneryContact, sceneryContacts } from "./scenery.ts";
import { dropSeams } from "./seams.ts";
import { checkPath } from "./sweeps.ts";

/** The share of its thickness that a geom may move in a substep beyond what its speed foretells. */
const SLACK = 0.02;
/**
 * The harder a contact, the longer the solver takes. Between large geoms of like mass it may be a
 * little softer than the hardest: a loaded one then creeps by 1e-4 of their thickness a second.
 */
const SOFTNESS_PER_METRE = 2.5e-3, LARGE = 0.4;
/** MuJoCo divides by the friction, so less than this is none. */
const MIN_FRICTION = 1e-5;

/** Has MuJoCo look as far around each of our geoms as it can travel. */
function lookAhead(
  { views, movingGeoms, geoms, pairs }: Workspace,
  seconds: number,
  g: number,
): void {
  const { cvel, geom_gap, geom_xpos, body_margin, subtree_com } = views;
  for (const geom of movingGeoms) body_margin[views.geom_bodyid[geom]] = 0;
  for (const geom of movingGeoms) {
    const body = views.geom_bodyid[geom], at = 6 * body, root = 3 * views.body_rootid[body];
    const a = cvel[at], b = cvel[at + 1], c = cvel[at + 2];
    const x = geom_xpos[3 * geom] - subtree_com[root];
    const y = geom_xpos[3 * geom + 1] - subtree_com[root + 1];
    const z = geom_xpos[3 * geom + 2] - subtree_com[root + 2];
    const u = cvel[at + 3] + b * z - c * y, v = cvel[at + 4] + c * x - a * z;
    const w = cvel[at + 5] + a * y - b * x;
    const swing = Math.min(2, seconds * Math.sqrt(a * a + b * b + c * c)) * geoms[geom].sweep;
    const gap = seconds * (Math.sqrt(u * u + v * v + w * w) + g * seconds) + swing +
      (geoms[geom].isFixed ? 0 : SLACK * geoms[geom].thickness);
    geom_gap[geom] = gap;
    if (gap > body_margin[body]) body_margin[body] = gap;
  }
  for (const pair of pairs) {
    views.pair_gap[pair] = geom_gap[views.pair_geom1[pair]] + geom_gap[views.pair_geom2[pair]];
  }
}

/** Decides which of MuJoCo's own contacts the solver sees. */
function selectContacts(workspace: Workspace, seconds: number): void {
  const { contacts, geoms } = workspace;
  for (let from = 0, to = 0; from < contacts.count; from = to) {
    const first = contacts.geom(from, 0), second = contacts.geom(from, 1);
    let closest = from;
    for (; to < contacts.count; to++) {
      if (contacts.geom(to, 0) !== first || contacts.geom(to, 1) !== second) break;
      if (contacts.distance(to) < contacts.distance(closest)) closest = to;
    }
    if (first < 0 || second < 0) continue;
    const a = geoms[first], b = geoms[second], isStuck = a.isFixed && b.isFixed;
    if (!isStuck && !(a.isOurs && b.isOurs)) continue;
    for (let contact = from; contact < to; contact++) contacts.include(contact, !isStuck);
    if (!isStuck) checkPath(workspace, from, to, closest, seconds);
  }
}

const blank = new mujoco.MjContact();

/** Adds a contact from the geom `holder`, with the settings of `geom`. Returns whether it fits. */
function addContact(
  workspace: Workspace,
  holder: number,
  geom: number,
  { distance, point, normal }: SceneryContact,
): boolean {
  const { model, data, contacts, views } = workspace, { doubles, ints } = contacts;
  if (mujoco.mj_addContact(model, data, blank) !== 0) return false;
  const contact = contacts.count++, at = DOUBLES * contact;
  const [sliding, spinning, rolling] = views.geom_friction.subarray(3 * geom, 3 * geom + 3);
  contacts.setGeometry(contact, distance, add(point, scale(normal, -distance / 2)), normal);
  doubles.set(
    [views.geom_margin[geom], sliding, sliding, spinning, rolling, rolling],
    at + FRICTION - 1,
  );
  doubles.set(views.geom_solref.subarray(2 * geom, 2 * geom + 2), at + SOLREF);
  doubles.set(views.geom_solimp.subarray(5 * geom, 5 * geom + 5), at + SOLIMP);
  ints.set([views.geom_condim[geom], holder, geom, holder, geom], INTS * contact + DIM);
  ints.fill(-1, INTS * contact + FLEX, INTS * contact + FLEX + 6);
  contacts.include(contact, workspace.geoms[geom].isOurs || distance < views.geom_margin[geom]);
  return true;
}

/** Adds the contacts with meshes of triangles, and returns the triangle of each. */
function addSceneryContacts(workspace: Workspace, seconds: number): Map<number, readonly Vec3[]> {
  const { contacts, geoms, members } = workspace, triangles = new Map<number, readonly Vec3[]>();
  for (const holder of workspace.meshGeoms) {
    const { member, part, shape } = geoms[holder], { blueprint } = members[member].instance;
    const { mesh } = blueprint.geoms[shape];
    for (const geom of workspace.visitors) {
      if (geoms[geom].member === member && blueprint.ignores(part, geoms[geom].part)) continue;
      for (const contact of sceneryContacts(workspace, holder, mesh!, geom, seconds)) {
        if (addContact(workspace, holder, geom, contact)) {
          triangles.set(contacts.count - 1, contact.corners);
        }
      }
    }
  }
  return triangles;
}

/** Gives each contact with one of our geoms the lesser friction, and its point of action. */
function finishContacts(
  { contacts, geoms, hasHeavyLoads, views: { geom_friction } }: Workspace,
): void {
  const { doubles, ints } = contacts;
  for (let contact = 0; contact < contacts.count; contact++) {
    const first = ints[INTS * contact + GEOM], second = ints[INTS * contact + GEOM + 1];
    if (first < 0 || second < 0) continue;
    const a = geoms[first], b = geoms[second], at = DOUBLES * contact;
    if (!a.isOurs && !b.isOurs) continue;
    const friction = Math.min(geom_friction[3 * first], geom_friction[3 * second]);
    doubles[at + FRICTION] = doubles[at + FRICTION + 1] = Math.max(friction, MIN_FRICTION);
    if (friction <= MIN_FRICTION) ints[INTS * contact + DIM] = 1;
    if (a.isOurs && b.isOurs && !hasHeavyLoads) {
      const softness = SOFTNESS_PER_METRE * Math.min(a.thickness, b.thickness, LARGE);
      doubles[at + SOLIMP] = doubles[at + SOLIMP + 1] = Math.min(IMPEDANCE, 1 - softness);
    }
    const shift = (actsOnFirst(a, b) ? -0.5 : 0.5) * Math.max(0, contacts.distance(contact));
    for (let i = 0; i < 3; i++) doubles[at + POS + i] += shift * doubles[at + FRAME + i];
  }
}

/** Fills the list of contacts for a substep, in gravity of strength `g`. */
export function collide(workspace: Workspace, seconds: number, g: number): void {
  const { model, data, contacts } = workspace;
  lookAhead(workspace, seconds, g);
  mujoco.mj_collision(model, data);
  contacts.count = data.ncon;
  contacts.hasGlancingBlow = false;
  selectContacts(workspace, seconds);
  if (workspace.hasSeams) dropSeams(workspace, addSceneryContacts(workspace, seconds));
  finishContacts(workspace);
}
