// One limit over several pools. A request takes a place for as long as it has a connection, and waits if there is none.

import type { Duplex } from 'node:stream';

export class ConnectionLimit {
  private taken = 0;
  /** In order of arrival. */
  private readonly waiting = new Set<() => void>();
  /** Open connections that no request is using, longest idle first, and whether each is signed in. */
  private readonly idle = new Map<Duplex, boolean>();

  constructor(readonly max: number) {}

  /** Calls `start` once there is a place. Gives the function that frees the place, or ends the wait. */
  enter(start: () => void): () => void {
    if (this.taken < this.max) {
      this.taken++;
      queueMicrotask(start);
    } else {
      this.waiting.add(start);
    }
    return () => this.leave(start);
  }

  noteIdle(socket: Duplex, isSignedIn: boolean): void {
    this.idle.set(socket, isSignedIn);
  }

  noteNotIdle(socket: Duplex): void {
    this.idle.delete(socket);
  }

  /** Before a request with a place opens a connection. One that is signed in is the last to be closed for it. */
  makeRoom(): void {
    for (const closesSignedIn of [false, true]) {
      for (const [socket, isSignedIn] of this.idle) {
        if (this.taken + this.idle.size <= this.max) return;
        if (isSignedIn && !closesSignedIn) continue;
        this.idle.delete(socket);
        socket.destroy();
      }
    }
  }

  private leave(start: () => void): void {
    const wasWaiting = this.waiting.delete(start);
    if (wasWaiting) return;

    const [next] = this.waiting;
    if (next === undefined) {
      this.taken--;
      return;
    }
    this.waiting.delete(next);
    // undici frees a connection in an immediate that it is about to set. The next request comes after, to reuse it.
    queueMicrotask(() => setImmediate(next));
  }
}
