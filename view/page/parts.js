// @ts-check
/// <reference lib="dom" />
/** @import { SceneMessage, Shape, Update } from "../live/messages.ts" */
/** @import { Bone } from "../../model/scene/three_scene.ts" */
/** @import { Material } from "../../model/scene/mesh.ts" */

import { threeScene } from "../../model/scene/three_scene.ts";
import { isChecked } from "./dom.js";
import { addGrid } from "./grid.js";
import { colorFeelers, OVERLAYS } from "./overlays.js";
import { THREE } from "./three.js";

/**
 * @typedef {object} PartView One part in the scene.
 * @property {THREE.Mesh} object
 * @property {Shape} shape
 * @property {string} look The numbers of its materials, which change when it is recoloured.
 * @property {Map<string, THREE.LineSegments[]>} overlays Each is made when it is first shown.
 */

/** The parts of the world's bodies, as three.js objects. */
export function createPartViews() {
  const convert = threeScene(THREE, { shading: "standard", mipmaps: true });
  const group = new THREE.Group();
  /** @type {Record<number, Shape | Material>} */
  let assets = {};
  /** @type {Map<number, PartView>} By label, in the order of the scene message. */
  let partViews = new Map();
  /** @type {(readonly Bone[] | undefined)[]} In the same order. */
  let bones = [];
  /** @type {Update["contacts"]} */
  let contacts = {};

  /**
   * @param {SceneMessage["parts"][number]} part
   * @returns {PartView}
   */
  function enter(part) {
    const shape = /** @type {Shape} */ (assets[part.shape]);
    const materials = /** @type {Material[]} */ (part.materials.map((id) => assets[id]));
    const object = convert.mesh(shape.mesh, materials);
    object.receiveShadow = true;
    object.castShadow = materials.some(({ alphaMode }) => alphaMode !== "blend");
    for (const material of [object.material].flat()) {
      if (shape.isScenery) addGrid(material);
      // Shadows of back faces alone, the default, let light in where a part rests on the ground.
      else material.shadowSide = THREE.DoubleSide;
    }
    group.add(object);
    return { object, shape, look: String(part.materials), overlays: new Map() };
  }

  /** @param {PartView} view */
  function leave({ object, overlays }) {
    group.remove(object);
    convert.release(object);
    for (const lines of [...overlays.values()].flat()) lines.geometry.dispose();
  }

  return {
    group,
    convert,

    /** @param {SceneMessage} sceneMessage */
    setScene({ parts, newAssets }) {
      const known = { ...assets, ...newAssets };
      const inUse = parts.flatMap(({ shape, materials }) => [shape, ...materials]);
      assets = Object.fromEntries(inUse.map((id) => [id, known[id]]));
      bones = parts.map((part) => part.bones);
      const before = partViews;
      partViews = new Map(parts.map((part) => {
        const old = before.get(part.label);
        return [part.label, old?.look === String(part.materials) ? old : enter(part)];
      }));
      for (const [label, old] of before) if (partViews.get(label) !== old) leave(old);
    },

    /** @param {Update} update */
    update(update) {
      [...partViews.values()].forEach(({ object }, slot) => {
        convert.place(object, update.poses, 7, slot, bones[slot]);
      });
      contacts = update.contacts;
    },

    /** Shows the overlays that are ticked, sized for a camera that is `distance` away. */
    showOverlays(/** @type {number} */ distance) {
      for (const [name, make] of Object.entries(OVERLAYS)) {
        const isOn = isChecked(name);
        for (const [label, { object, shape, overlays }] of partViews) {
          if (isOn && !overlays.has(name)) overlays.set(name, make(shape));
          const shown = overlays.get(name) ?? [];
          for (const lines of shown) {
            if (!isOn) object.remove(lines);
            else if (!lines.parent) object.add(lines);
            if (isOn && name === "joints") lines.scale.setScalar(distance / 16);
          }
          if (isOn && name === "feelers" && contacts[label]) {
            colorFeelers(shown[0], contacts[label]);
          }
        }
      }
    },
  };
}
