// @ts-check
/// <reference lib="dom" />
/** @import { ToPage, ToServer } from "../live/messages.ts" */

/** @typedef {(message: ToServer) => void} Send */

const ADDRESS = `ws://${location.host}/`;
const RETRY_MS = 500;

/** @type {Record<string, new (buffer: ArrayBuffer) => ArrayBufferView>} */
const ARRAYS = { Float32Array, Float64Array, Uint16Array, Uint32Array };

/**
 * Undoes the server's `encodeMessage`.
 * @param {string} json
 * @returns {ToPage}
 */
function decodeMessage(json) {
  /** @type {ArrayBufferView[]} */
  const arrays = [];
  return JSON.parse(json, (_key, value) => {
    if (value?.$array === undefined) return value;
    if (value.base64 === undefined) return arrays[value.$array];
    const characters = atob(value.base64), bytes = new Uint8Array(characters.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
    return arrays[value.$array] = value.of in ARRAYS ? new ARRAYS[value.of](bytes.buffer) : bytes;
  });
}

/** Starts the page afresh when another run is served on the same port. */
function awaitNextRun() {
  setTimeout(() => {
    const probe = new WebSocket(ADDRESS);
    probe.onmessage = () => location.reload();
    probe.onclose = awaitNextRun;
  }, RETRY_MS);
}

/**
 * Opens the line to the simulation.
 * @param {(message: ToPage) => void} onMessage
 * @param {() => void} onClose
 * @returns {Send}
 */
export function connect(onMessage, onClose) {
  const socket = new WebSocket(ADDRESS);
  socket.onmessage = ({ data }) => onMessage(decodeMessage(data));
  socket.onclose = () => {
    onClose();
    awaitNextRun();
  };
  return (message) => {
    if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
  };
}
