// Our end of `src-tauri/src/bridge.rs`: calls to a studio that shows no window, over its standard input and output.

export class Bridge {
  #studio;
  #onChannel;
  #unanswered = new Map();
  #lastId = 0;
  #unread = Buffer.alloc(0);

  /** `onChannel` is given a channel's id and a message in JSON. */
  constructor(studio, onChannel) {
    [this.#studio, this.#onChannel] = [studio, onChannel];
    studio.stdout.on("data", (bytes) => this.#receive(bytes));
    // A call to a studio that has ended gets no answer, and the test that waits for it says so.
    studio.stdin.on("error", () => {});
  }

  /** Resolves with the answer's `kind`, which is `json`, `bytes` or `error`, and its `body`. */
  call(command, args = {}) {
    const id = ++this.#lastId;
    this.#studio.stdin.write(`${JSON.stringify({ id, command, args })}\n`);
    return new Promise((answer) => this.#unanswered.set(id, answer));
  }

  #receive(bytes) {
    this.#unread = Buffer.concat([this.#unread, bytes]);
    for (let start; (start = this.#unread.indexOf("\n") + 1) > 0;) {
      const [kind, id, length] = this.#unread.toString("utf8", 0, start - 1).split(" ");
      const end = start + Number(length);
      if (this.#unread.length < end) return;
      const body = this.#unread.subarray(start, end);
      this.#unread = this.#unread.subarray(end);
      if (kind === "channel") {
        this.#onChannel(Number(id), body.toString());
      } else {
        this.#unanswered.get(Number(id))({ kind, body });
        this.#unanswered.delete(Number(id));
      }
    }
  }
}
