// A contact that is still open stands for a plane between two geoms. A geom that flies past
// another may cross that plane and never touch, so its path is checked.

import {
  add,
  dot,
  length,
  scale,
  subtract,
  type Vec3,
  vectorAt,
} from "../../../model/math/vector.ts";
import type { Workspace } from "../workspace.ts";
import { actsOnFirst, nearest, PLANE, pointVelocity } from "./geoms.ts";

const MAX_ADVANCES = 8;
/** As shares of the thinner geom: the gap that counts as a touch, and the drift worth a check. */
const TOUCH = 1e-3, DRIFT = 0.03;

/** The plane on which two geoms meet. */
interface Meeting {
  readonly share: number;
  readonly normal: Vec3;
  /** On the second geom, where that is now. */
  readonly point: Vec3;
}

/** Advances the second geom along `travel` as far as is safe, until it touches or has passed. */
function sweep(workspace: Workspace, contact: number, travel: Vec3, touch: number): Meeting | null {
  const { contacts, views: { geom_xpos } } = workspace;
  const first = contacts.geom(contact, 0), second = contacts.geom(contact, 1);
  const start = vectorAt(geom_xpos, second);
  let distance = contacts.distance(contact), normal = contacts.normal(contact), share = 0;
  let point = add(contacts.point(contact), scale(normal, distance / 2));
  for (let i = 0; i < MAX_ADVANCES && distance > touch; i++) {
    const closing = -dot(travel, normal);
    if (closing * (1 - share) < distance) return null;
    share += (distance - touch / 2) / closing;
    geom_xpos.set(add(start, scale(travel, share)), 3 * second);
    const found = nearest(workspace, first, second, 2 * length(travel));
    geom_xpos.set(start, 3 * second);
    if (!found) break;
    ({ distance, normal } = found);
    point = subtract(found.point, scale(travel, share));
  }
  return { share: share + Math.max(0, distance / -dot(travel, normal)), normal, point };
}

/** Checks the contacts of one pair of geoms, `from` up to `to`, whose nearest is still open. */
export function checkPath(
  workspace: Workspace,
  from: number,
  to: number,
  closest: number,
  seconds: number,
): void {
  const { contacts, geoms, views: { geom_type } } = workspace;
  const first = contacts.geom(from, 0), second = contacts.geom(from, 1);
  const size = Math.min(geoms[first].thickness, geoms[second].thickness);
  const distance = contacts.distance(closest);
  if (geom_type[first] === PLANE || distance < TOUCH * size) return;
  const [a, b] = [first, second].map((geom) =>
    pointVelocity(workspace, geom, contacts.point(closest))
  );
  const travel = scale(subtract(b, a), seconds), normal = contacts.normal(closest);
  const closing = -dot(travel, normal), drift = length(add(travel, scale(normal, closing)));
  if (closing < distance || drift < DRIFT * size) return;

  const meeting = sweep(workspace, closest, travel, TOUCH * size);
  // One point cannot lie on both geoms where they are now, so the blow would spin one wrongly.
  if (meeting && !geoms[first].isFixed && !geoms[second].isFixed) {
    contacts.hasGlancingBlow ||= drift * meeting.share > DRIFT * size;
  }
  if (meeting && dot(meeting.normal, normal) > 0.9999) return;
  for (let contact = from; contact < to; contact++) contacts.include(contact, false);
  if (!meeting) return;
  const gap = -dot(travel, meeting.normal) * meeting.share;
  const point = actsOnFirst(geoms[first], geoms[second])
    ? add(add(meeting.point, scale(travel, meeting.share)), scale(meeting.normal, gap / 2))
    : add(meeting.point, scale(meeting.normal, -gap / 2));
  contacts.setGeometry(closest, gap, point, meeting.normal);
  contacts.include(closest, true);
}
