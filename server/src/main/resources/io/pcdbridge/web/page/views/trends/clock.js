// The server's time. The browser's own clock is never asked, since a laptop's may be wrong by hours.
export class ServerClock {
  /** The server's time at its last answer; 0 before the first. */
  confirmed = 0;
  #confirmedAt = 0;

  /** Returns whether the server's clock has been set back. */
  set(time) {
    const before = this.confirmed;
    this.confirmed = Date.parse(time);
    this.#confirmedAt = performance.now();
    return this.confirmed < before;
  }

  now() {
    return Math.round(this.confirmed + performance.now() - this.#confirmedAt);
  }
}
