import type { State } from "../../physics/state.ts";
import { sceneTracker } from "./scene_message.ts";
import { type ClientSettings, encodeMessage, type ToPage, type Update } from "./messages.ts";
import { listenerOf } from "./update.ts";

/** Sound is dropped for a page that has this many bytes still to read. */
const MAX_BUFFERED = 1 << 20;
const MIN_UPDATE_MS = 12;
const CLOSE_TIMEOUT_MS = 1000;

/** One open page. It is sent the newest frame when it has drawn the last, so none can pile up. */
export class Client {
  /** The keys that are down on this page. */
  readonly held = new Set<string>();
  #settings: ClientSettings = { panelWidth: 400, packed: false, feelers: false };
  #listen = listenerOf(undefined);
  #isDrawing = false;
  #isStale = true;
  #lastSent = 0;
  #timer?: ReturnType<typeof setTimeout>;
  #sceneMessageOf = sceneTracker();

  constructor(
    readonly socket: WebSocket,
    readonly newest: (settings: ClientSettings) => { state: State; update: Update },
  ) {}

  send(message: ToPage): void {
    if (this.socket.readyState === WebSocket.OPEN) this.socket.send(encodeMessage(message));
  }

  /** Takes what the page wants to be shown and to hear. */
  configure(settings: ClientSettings): void {
    this.#listen = listenerOf(settings.ear);
    this.#settings = {
      ...settings,
      panelWidth: Math.min(1000, Math.max(100, settings.panelWidth | 0)),
    };
  }

  /** Notes that there is something new to show. */
  refresh(): void {
    this.#isStale = true;
    this.#offer();
  }

  /** Notes that the page has drawn the last update. */
  seen(): void {
    this.#isDrawing = false;
    this.#offer();
  }

  /** Sends a frame's sound, if the page is listening and keeping up. */
  play(state: State): void {
    const heard = this.socket.bufferedAmount < MAX_BUFFERED && this.#listen(state);
    if (heard) this.send({ type: "sound", rate: heard.rate, samples: heard.samples });
  }

  /** Sends the last frame and `goodbye`, and gives the page a moment to take them. */
  async dismiss(goodbye: ToPage): Promise<void> {
    this.#sendNewest();
    this.send(goodbye);
    await new Promise((resolve) => {
      this.#timer = setTimeout(resolve, CLOSE_TIMEOUT_MS);
      this.socket.addEventListener("close", resolve);
      this.socket.close();
    });
    clearTimeout(this.#timer);
  }

  #offer(): void {
    if (this.#isDrawing || !this.#isStale) return;
    const early = this.#lastSent + MIN_UPDATE_MS - performance.now();
    if (early <= 0) return this.#sendNewest();
    this.#timer ??= setTimeout(() => this.#sendNewest(), early);
  }

  #sendNewest(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#isDrawing = true;
    this.#isStale = false;
    this.#lastSent = performance.now();
    const { state, update } = this.newest(this.#settings);
    const sceneMessage = this.#sceneMessageOf(state);
    if (sceneMessage) this.send(sceneMessage);
    this.send(update);
  }
}
