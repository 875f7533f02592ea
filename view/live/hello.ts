import type { Body } from "../../model/scene/scene.ts";
import { add, ZERO } from "../../model/math/vector.ts";
import { nameOf } from "../../physics/body.ts";
import { simulationState } from "../../physics/simulation_state.ts";
import type { Senses } from "../../physics/run.ts";
import type { State } from "../../physics/state.ts";
import { camera, type CameraOptions } from "../../senses/camera.ts";
import { follower } from "../../senses/follow.ts";
import { overviewOf } from "../overview.ts";
import { bindings } from "./keys.ts";
import type { Hello } from "./messages.ts";
import type { WatchOptions } from "./watch_options.ts";

/** The body most worth following: one with muscles, or else any that moves. */
function mainBody({ bodies }: State): Body | undefined {
  return bodies.find(({ creature }) => creature.muscles.length + creature.motors.length > 0) ??
    bodies.find(({ creature }) => creature.parts.some(({ mass }) => mass > 0));
}

/** Where a camera with these options stands. One that is given no place takes an overview. */
function viewpoint(options: CameraOptions, state: State): Hello["camera"] {
  camera(options); // which checks them
  const isPlaced = options.position !== undefined || options.follow !== undefined;
  const { position = [5, 3, 5], lookAt = ZERO, fov = Math.PI / 4 }: CameraOptions = isPlaced
    ? options
    : { ...overviewOf(state), ...options };
  const current = simulationState(state),
    anchor = follower(options.follow)(current, current.kinematics);
  return { position: add(anchor, position), lookAt: add(anchor, lookAt), fov };
}

/** What a page is told first, from a run's options and its first state. */
export function helloMessage<S extends Senses>(options: WatchOptions<S>, first: State): Hello {
  const { camera = {}, title = "Cortex" } = options;
  const followed = camera.follow ?? mainBody(first);
  return {
    type: "hello",
    title: String(title),
    camera: viewpoint(camera, first),
    followed: followed && nameOf("The body to follow", followed),
    follows: camera.follow !== undefined,
    background: first.background,
    keys: Array.from(bindings(options.keys), ([key, { label }]) => ({ key, label })),
    hasScript: options.act !== undefined,
  };
}
