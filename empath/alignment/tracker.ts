// Follows a few explanations of a video at once, since one picture may not tell head from tail.

import { length, subtract } from "../../model/math/vector.ts";
import { type Configuration, type Figure, moved, ROOT_UNKNOWNS } from "./figure.ts";
import { project } from "./lens.ts";
import { separation } from "./prior.ts";
import { type Forecast, type Pass, type Problem, refine } from "./refine.ts";
import { score, type Scored } from "./score.ts";
import type { Search } from "./search.ts";

const MAX_TRACKS = 3;
/** The share of a track's cost that is carried to the next frame. */
const CARRIED = 0.9;
/** How far behind the best a new track starts, and how far behind any is given up. */
const [HANDICAP, HOPELESS] = [6, 60];
/** What the best track gains in each frame, so that an equal rival does not take turns with it. */
const LEAD = 1;
/** The share of the joints' speed that is expected to last. */
const MOMENTUM = 0.7;
/** A fit below this share of the usual one is doubtful. */
const DOUBTFUL = 0.9;
/**
 * A part is shaken, by up to this angle, if it lacks this many edge points. The cost must fall by
 * this much.
 */
const [SHAKE, MIN_DOUBT, MIN_GAIN] = [0.5, 2, 0.5];
/** The shakes in a frame, and in the first of a track. */
const SHAKES = { usual: 2, first: 16 };
/** Frames between searches of the whole picture. */
const SEARCH_EVERY = { doubtful: 4, sure: 45 };

/** One explanation of the frames so far. */
interface Track extends Scored {
  /** Of each coordinate, a second. */
  readonly speeds: readonly number[];
  /** Its recent costs, less those of the best track. */
  readonly debt: number;
}

/** Passes that start from `share` of the body's size in the picture, and close in. */
function passesFrom({ figure, lens }: Problem, { root }: Configuration, shares: number[]): Pass[] {
  const pixels = figure.size * lens.focal / Math.max(project(lens, root.position)[2], figure.size);
  const reach = (share: number): number => Math.min(60, Math.max(3, Math.round(share * pixels)));
  return [
    ...shares.map((share): Pass => ({ edges: "outline", reach: reach(share) })),
    { edges: "color", reach: 3 },
    { edges: "color", reach: 2 },
  ];
}

function follow(problem: Problem, track: Track, seconds: number): Track {
  const turns = track.speeds.map((speed) => MOMENTUM * speed * Math.min(seconds, 0.1));
  const change = [...Array(ROOT_UNKNOWNS).fill(0), ...turns];
  const forecast: Forecast = { ...moved(problem.figure.skeleton, track, change), seconds };
  const fitted = (shares: number[]): Scored =>
    score(problem, refine(problem, forecast, passesFrom(problem, track, shares), forecast));
  // Looking far finds a limb that has moved fast, but may mistake one that has not.
  let found = fitted([]);
  if (found.fit < track.fit - 0.01 || found.fit < 0.85) {
    const far = fitted([0.07, 0.04, 0.02]);
    if (far.cost < found.cost) found = far;
  }
  const speeds = found.values.map((value, i) => (value - track.values[i]) / seconds);
  return { ...found, speeds, debt: CARRIED * track.debt + found.cost };
}

/**
 * The track, or a better one that is found by shaking a joint of a part whose edges are not in the
 * picture. In front of the rest of the body, a part can be wrong without changing the silhouette.
 */
function shaken(problem: Problem, track: Track, random: () => number): Track {
  const { skeleton, names } = problem.figure;
  const weights = track.doubts.map((doubt) => doubt * random());
  const part = weights.indexOf(Math.max(...weights));
  if (track.doubts[part] < MIN_DOUBT) return track;
  const joints = skeleton.coordinates.map(({ joint }) => joint).filter(({ parts }) =>
    parts.includes(names[part])
  );
  const chosen = joints[Math.floor(random() * joints.length)];
  const turns = skeleton.coordinates.map(({ joint }) =>
    joint === chosen ? SHAKE * (2 * random() - 1) : 0
  );
  const start = moved(skeleton, track, [...Array(ROOT_UNKNOWNS).fill(0), ...turns]);
  const found = score(
    problem,
    refine(problem, start, [{ edges: "color", reach: 5 }, ...passesFrom(problem, start, [])]),
  );
  const gain = track.cost - found.cost;
  return gain > MIN_GAIN ? { ...track, ...found, debt: track.debt - gain } : track;
}

/** Whether two configurations put every part in about the same place. */
function isSame({ skeleton, size }: Figure, a: Configuration, b: Configuration): boolean {
  const [these, those] = [a, b].map(({ root, values }) => skeleton.poses(root, values));
  return these.every(({ position }, i) =>
    length(subtract(position, those[i].position)) < 0.06 * size
  );
}

/** Takes each frame's problem and the seconds since the last, and gives the best fit, if any. */
export function tracker(
  searchIn: (problem: Problem) => Search,
  random: () => number,
): (problem: Problem, seconds: number) => Scored | undefined {
  let tracks: Track[] = [], usualFit = 0.85, sinceSearch = Infinity, searches = 0;

  function proposals(problem: Problem, best: Track | undefined): Configuration[] {
    const isDoubtful = !best || best.fit < DOUBTFUL * usualFit;
    const isDue = ++sinceSearch >= SEARCH_EVERY[isDoubtful ? "doubtful" : "sure"];
    if (!isDoubtful && !isDue) return [];
    const search = searchIn(problem), { examples } = problem.prior, found: Configuration[] = [];
    if (best && isDoubtful) found.push(search.vary(best, 60));
    if (!isDue && best) return found;
    sinceSearch = 0;
    // The first examples span the rest, of which each search tries others.
    const some = examples.filter((_, i) => i < (best ? 8 : 32) || i % 16 === searches % 16);
    searches++;
    if (best) {
      const distance = ({ values }: Configuration): number => separation(values, best.values);
      some.push(examples.reduce((a, b) => distance(b) < distance(a) ? b : a));
    }
    const placed = search.place(some, best ? 6 : 16);
    return [...found, ...placed.map((each) => search.vary(each, 40))];
  }

  return (problem, seconds) => {
    const all = tracks.map((track) => follow(problem, track, seconds));
    const best = all.toSorted((a, b) => a.debt - b.debt)[0];
    for (const start of proposals(problem, best)) {
      const passes = passesFrom(problem, start, [0.08, 0.06, 0.04, 0.03, 0.02]);
      const found = score(problem, refine(problem, start, passes));
      const debt = found.cost + (best ? best.debt - best.cost + HANDICAP : 0);
      all.push({ ...found, speeds: found.values.map(() => 0), debt });
    }
    if (tracks.length > 0) all[0] = { ...all[0], debt: all[0].debt - LEAD };
    all.sort((a, b) => a.debt - b.debt);
    tracks = [];
    for (const track of all) {
      const debt = track.debt - all[0].debt;
      if (tracks.length === MAX_TRACKS || debt > HOPELESS) break;
      if (!tracks.some((kept) => isSame(problem.figure, kept, track))) {
        tracks.push({ ...track, debt });
      }
    }
    if (tracks.length === 0) return undefined;
    const isNew = !best || !isSame(problem.figure, best, tracks[0]);
    for (let left = SHAKES[isNew ? "first" : "usual"]; left > 0; left--) {
      tracks[0] = shaken(problem, tracks[0], random);
    }
    usualFit += 0.03 * (Math.max(tracks[0].fit, 0.6) - usualFit);
    return tracks[0];
  };
}
