// Messages over two named pipes, so that nothing an experiment prints can get among them. Each is
// two little-endian 32-bit lengths, then that much JSON, then that many raw bytes.

const PREFIX = 8;
const encoder = new TextEncoder(), decoder = new TextDecoder();

/** One message. */
export interface Message<Header> {
  readonly header: Header;
  readonly payload: Uint8Array;
}

/** Our end of the pipes to Python. */
export class Channel {
  readonly #requests: Deno.FsFile;
  readonly #replies: Deno.FsFile;
  #buffer = new Uint8Array(1 << 12);
  #filled = 0;

  constructor(requests: string, replies: string) {
    this.#requests = Deno.openSync(requests, { read: true });
    this.#replies = Deno.openSync(replies, { write: true });
  }

  /** The lengths of the waiting request's header and payload, or zeros until they have come. */
  #lengths(): [number, number] {
    const view = new DataView(this.#buffer.buffer);
    return this.#filled < PREFIX ? [0, 0] : [view.getUint32(0, true), view.getUint32(4, true)];
  }

  /**
   * The next request, or nothing once Python has closed the pipe. Blocking is faster, but a server
   * in this process could not answer meanwhile. Python awaits each reply, so requests come singly.
   */
  async receive<Header>(mayBlock: boolean): Promise<Message<Header> | undefined> {
    for (this.#filled = 0;;) {
      const [headerLength, payloadLength] = this.#lengths();
      const start = PREFIX + headerLength, end = start + payloadLength;
      if (this.#filled >= end) {
        const header = JSON.parse(decoder.decode(this.#buffer.subarray(PREFIX, start)));
        return { header, payload: this.#buffer.slice(start, end) };
      }
      if (end > this.#buffer.length) {
        const larger = new Uint8Array(end);
        larger.set(this.#buffer);
        this.#buffer = larger;
      }
      const room = this.#buffer.subarray(this.#filled);
      const count = mayBlock ? this.#requests.readSync(room) : await this.#requests.read(room);
      if (count === null) return undefined;
      this.#filled += count;
    }
  }

  /** Sends a reply. Spaces pad its JSON, so that Python finds the arrays aligned. */
  send(header: object, payload: Uint8Array = new Uint8Array(0)): void {
    const json = encoder.encode(JSON.stringify(header)), padded = 8 * Math.ceil(json.length / 8);
    const bytes = new Uint8Array(PREFIX + padded + payload.length);
    const view = new DataView(bytes.buffer);
    view.setUint32(0, padded, true);
    view.setUint32(4, payload.length, true);
    bytes.fill(0x20, PREFIX, PREFIX + padded).set(json, PREFIX);
    bytes.set(payload, PREFIX + padded);
    for (let sent = 0; sent < bytes.length;) sent += this.#replies.writeSync(bytes.subarray(sent));
  }
}
