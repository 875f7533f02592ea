import type { Frame } from "../../model/scene/readings.ts";
import type { State } from "../../physics/state.ts";
import { Client } from "./client.ts";
import { contactArrows, pressureArrows } from "./forces.ts";
import { InputQueue } from "./input_queue.ts";
import type { ClientSettings, Hello, ToServer, Update } from "./messages.ts";
import type { Pacer } from "./pacer.ts";
import { asInput, replayJson } from "./replay_file.ts";
import { centreOf, contactsOf, panelsOf, posesOf, recruitedIn, targetsIn } from "./update.ts";

/** One watched run, as its pages know it: the newest frame, and what they have asked for. */
export class Session {
  readonly inputs = new InputQueue();
  caption = "";
  /** How many frames the run has had. */
  frames = 0;
  #state: State;
  #readings: Record<string, unknown> = {};
  #clients = new Set<Client>();
  #isOver = false;

  constructor(
    readonly hello: Hello,
    readonly pacer: Pacer,
    first: State,
  ) {
    this.#state = first;
  }

  /** Takes the run's next frame. */
  advance({ senses }: Frame<object>, state: State): void {
    this.#state = state;
    this.frames++;
    for (const [name, reading] of Object.entries(senses)) {
      if (reading === undefined && !(name in this.#readings)) continue;
      // An eye that looks on every nth frame keeps its picture between them.
      const isEmpty = Array.isArray(reading) && reading.length === 0;
      if (!isEmpty || !(name in this.#readings) || !isVision(this.#readings[name])) {
        this.#readings[name] = reading;
      }
    }
    for (const client of this.#clients) client.play(state);
  }

  /** Has every page show how things stand. */
  refresh(): void {
    for (const client of this.#clients) client.refresh();
  }

  /** What has been done by hand so far, as the text of a replay file. */
  replay(): string {
    return replayJson({ fps: this.pacer.fps, frames: this.frames, inputs: this.inputs.log });
  }

  admit(socket: WebSocket): void {
    if (this.#isOver) return socket.close();
    const client = new Client(socket, (settings) => ({
      state: this.#state,
      update: this.#update(settings),
    }));
    this.#clients.add(client);
    socket.onmessage = ({ data }) => {
      try {
        this.#obey(client, JSON.parse(data));
      } catch (error) {
        // Nothing that a page says may end the run.
        console.warn(`The viewer dropped a page. ${(error as Error).message}`);
        socket.close();
      }
    };
    socket.onclose = () => {
      this.#clients.delete(client);
      for (const key of client.held) this.inputs.add({ key, pressed: false });
    };
    client.send(this.hello);
    client.refresh();
  }

  /** Tells every page that the run is over. */
  async end(error?: string): Promise<void> {
    this.#isOver = true;
    const goodbye = { type: "end", replay: this.replay(), error } as const;
    await Promise.all([...this.#clients].map((client) => client.dismiss(goodbye)));
  }

  #obey(client: Client, message: ToServer): void {
    switch (message.type) {
      case "seen":
        if (this.pacer.settings.awaitsPage) this.pacer.change({ awaitsPage: false });
        return client.seen();
      case "save":
        return client.send({ type: "replay", json: this.replay() });
      case "step":
        return this.pacer.step();
      case "pause":
        this.pacer.change({ paused: Boolean(message.paused) });
        break;
      case "speed":
        this.pacer.change({ speed: Math.max(0.001, Number(message.speed) || Infinity) });
        break;
      case "settings":
        client.configure(message.settings);
        break;
      case "input":
        this.#takeInput(client, message.input);
    }
    this.refresh();
  }

  #takeInput(client: Client, sent: unknown): void {
    const input = asInput(sent);
    if (!input) throw new TypeError("It sent an input that makes no sense.");
    if ("key" in input) {
      if (!this.hello.keys.some(({ key }) => key === input.key)) return;
      client.held[input.pressed ? "add" : "delete"](input.key);
    }
    this.inputs.add(input);
  }

  #update(settings: ClientSettings): Update {
    const state = this.#state;
    return {
      type: "update",
      index: state.index,
      time: state.time,
      caption: this.caption,
      paused: this.pacer.settings.paused,
      speed: this.pacer.settings.speed,
      measuredSpeed: this.pacer.measuredSpeed,
      isScriptOn: this.inputs.isScriptOn,
      poses: posesOf(state),
      followed: centreOf(state, this.hello.followed),
      lights: state.lights,
      contacts: settings.feelers ? contactsOf(state) : {},
      recruited: recruitedIn(state, settings.sliderBody),
      targets: targetsIn(state, settings.sliderBody),
      arrows: {
        forces: settings.forces ? contactArrows(state) : new Float32Array(0),
        pressure: settings.pressure ? pressureArrows(state) : new Float32Array(0),
      },
      panels: panelsOf(this.#readings, settings),
    };
  }
}

function isVision(reading: unknown): boolean {
  return Array.isArray(reading) && reading[0]?.channel !== undefined;
}
