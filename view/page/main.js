// @ts-check
/// <reference lib="dom" />
/** @import { Hello, ToPage, Update } from "../live/messages.ts" */

import { connect } from "./connection.js";
import { byId, isChecked, setText } from "./dom.js";
import { bindKeys } from "./keyboard.js";
import { drawPanels, panelWidth } from "./panels.js";
import { createSliders } from "./sliders.js";
import { createSpeaker } from "./speaker.js";
import { createViewport } from "./viewport.js";
import { createTransport, download } from "./transport.js";

const send = connect(receive, () => hasEnded || transport.end("disconnected"));
const transport = createTransport(send);
const sliders = createSliders(send);
const speaker = createSpeaker();

/** @type {ReturnType<typeof createViewport> | undefined} */
let viewport;
/** @type {Update | undefined} */
let newest;
let isDrawPending = false, isUpdateDrawn = true, hasEnded = false;
let sentSettings = "";

function draw() {
  isDrawPending = false;
  viewport?.draw();
  if (isUpdateDrawn || !newest) return;
  isUpdateDrawn = true;
  drawPanels(newest.panels);
  sendSettings();
  send({ type: "seen" });
}

function drawSoon() {
  if (!isDrawPending) requestAnimationFrame(draw);
  isDrawPending = true;
}

function sendSettings() {
  const settings = {
    panelWidth: panelWidth(),
    packed: isChecked("packed"),
    feelers: isChecked("feelers"),
    forces: isChecked("forces"),
    pressure: isChecked("pressure"),
    sliderBody: sliders.chosenBody(),
    ear: speaker.chosenEar(viewport?.cameraPosition()),
  };
  if (sentSettings !== (sentSettings = JSON.stringify(settings))) {
    send({ type: "settings", settings });
  }
}

/** @param {Hello} hello */
function begin(hello) {
  document.title = hello.title;
  setText("title", hello.title);
  byId("scripting", HTMLElement).hidden = !hello.hasScript;
  byId("follow", HTMLInputElement).checked = hello.follows;
  bindKeys(hello.keys, send);
  try {
    viewport = createViewport(hello, drawSoon);
  } catch (error) {
    setText("problem", `The scene needs WebGL 2. The panels and controls work without. ${error}`);
  }
}

/** @param {ToPage} message */
function receive(message) {
  switch (message.type) {
    case "hello":
      return begin(message);
    case "scene":
      for (const each of [viewport, sliders, speaker]) each?.setScene(message);
      return;
    case "update":
      [newest, isUpdateDrawn] = [message, false];
      viewport?.update(message);
      transport.update(message);
      sliders.update(message);
      setText("caption", message.caption);
      return drawSoon();
    case "sound":
      return speaker.play(message, newest?.speed ?? 1);
    case "replay":
      return download(message.json);
    case "end":
      hasEnded = true;
      if (message.error) setText("problem", message.error);
      return transport.end(message.error ? "failed" : "finished", message.replay);
  }
}

for (const event of ["change", "resize"]) {
  addEventListener(event, () => {
    sendSettings();
    drawSoon();
  });
}
