// @ts-check
/// <reference lib="dom" />
/** @import { Hello, Update } from "../live/messages.ts" */

import { createArrows } from "./arrows.js";
import { createPartViews } from "./parts.js";
import { byId, isChecked } from "./dom.js";
import { gridCell } from "./grid.js";
import { OrbitControls, THREE } from "./three.js";

/** Stands in for a black background, which would look like a hole in the page. */
const DUSK = "#222b3a";
const MAX_SHADOWS = 2;

/**
 * The scene in three.js, with an orbiting camera.
 * @param {Hello} hello
 * @param {() => void} onMove Called when the picture is out of date.
 */
export function createViewport({ camera: start, background }, onMove) {
  const canvas = byId("scene", HTMLCanvasElement);
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
  renderer.shadowMap.enabled = true;

  const scene = new THREE.Scene();
  const sky = background.some(Boolean) ? new THREE.Color(...background) : new THREE.Color(DUSK);
  const fog = scene.fog = new THREE.Fog(scene.background = sky);
  const lamps = new THREE.Group();
  const partViews = createPartViews();
  const forces = createArrows("#ff5cf0", 0.12), pressure = createArrows("#ffe94d", 0.04);
  /** @type {Update["arrows"] | undefined} */
  let arrows;
  scene.add(lamps, partViews.group, forces.lines, pressure.lines);

  const camera = new THREE.PerspectiveCamera(start.fov * 180 / Math.PI);
  camera.position.set(...start.position);
  const orbit = new OrbitControls(camera, canvas);
  orbit.target.set(...start.lookAt);
  orbit.update();
  orbit.addEventListener("change", onMove);
  new ResizeObserver(onMove).observe(canvas);

  let shownLights = "";
  /** @type {THREE.Vector3 | undefined} */
  let followed;

  /** @param {Update["lights"]} lights */
  function light(lights) {
    const description = JSON.stringify(lights);
    if (description === shownLights) return;
    shownLights = description;
    for (const old of /** @type {THREE.Light[]} */ (lamps.children)) old.dispose();
    lamps.clear();
    const strongest = Math.max(...lights.map((l) => l.type === "ambient" ? 0 : l.intensity));
    let shadows = 0;
    for (const data of lights) {
      const lamp = partViews.convert.light(data);
      lamps.add(lamp);
      if (data.type === "ambient" || data.intensity < strongest / 2) continue;
      lamp.castShadow = shadows++ < MAX_SHADOWS;
    }
  }

  /** Fits the fog, the grid and the shadows to what is in view, whatever the scene's size. */
  function fitTo(/** @type {number} */ distance) {
    Object.assign(camera, { near: distance / 50, far: distance * 200 });
    Object.assign(fog, { near: distance * 1.3, far: distance * 5 });
    gridCell.value = isChecked("grid") ? 10 ** Math.round(Math.log10(distance / 8)) : 0;
    for (const lamp of /** @type {THREE.DirectionalLight[]} */ (lamps.children)) {
      if (!lamp.castShadow) continue;
      Object.assign(lamp.shadow, { normalBias: distance / 250, bias: -1e-4, radius: 3 });
      lamp.shadow.mapSize.setScalar(lamp.isDirectionalLight ? 2048 : 1024);
      if (!lamp.isDirectionalLight) continue;
      lamp.position.copy(orbit.target).addScaledVector(lamp.target.position, -4 * distance);
      const [low, high] = [-1.2 * distance, 1.2 * distance];
      const box = { left: low, bottom: low, right: high, top: high, near: 0, far: 8 * distance };
      Object.assign(lamp.shadow.camera, box).updateProjectionMatrix();
    }
  }

  return {
    setScene: partViews.setScene,
    cameraPosition: () => camera.position.toArray(),

    /** @param {Update} update */
    update(update) {
      partViews.update(update);
      arrows = update.arrows;
      light(update.lights);
      const now = update.followed && new THREE.Vector3(...update.followed);
      if (now && followed && isChecked("follow")) {
        const moved = now.clone().sub(followed);
        camera.position.add(moved);
        orbit.target.add(moved);
      }
      followed = now;
    },

    draw() {
      const { clientWidth, clientHeight } = canvas;
      const [width, height] = [clientWidth, clientHeight].map((side) =>
        Math.round(side * Math.min(2, devicePixelRatio))
      );
      if (canvas.width !== width || canvas.height !== height) {
        renderer.setSize(width, height, false);
      }
      const distance = orbit.getDistance();
      fitTo(distance);
      partViews.showOverlays(distance);
      if (arrows) {
        forces.show(arrows.forces, distance);
        pressure.show(arrows.pressure, distance);
      }
      camera.aspect = clientWidth / clientHeight;
      // A narrow window shows more above and below, rather than less at the sides.
      camera.zoom = Math.min(1, camera.aspect / (4 / 3));
      camera.updateProjectionMatrix();
      renderer.render(scene, camera);
    },
  };
}
