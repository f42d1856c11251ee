// One of the clients in an undici pool. It ties each request to the socket that carries it, which undici keeps apart.

import type { Socket } from 'node:net';
import type { buildConnector, Client, Dispatcher } from 'undici';
import type { ConnectionLimit } from './connection-limit.js';
import type { Connector } from './connector.js';
import { httpFault } from './message.js';
import type { Carrier, RoundTrip } from './round-trip.js';
import { ConnectionFailure, TidySocket } from './tidy-socket.js';
import { undici } from './undici.js';

/** Hardly any server closes a connection this soon, so even a request that cannot be repeated may use it. */
const SAFELY_IDLE_MS = 500;

export interface Dispatch extends Dispatcher.DispatchOptions {
  roundTrip: RoundTrip;
  servername: string;
}

export interface MemberSettings {
  connector: Connector;
  /** The connection is one visitor's, and another could not take its place. */
  isSignedIn: boolean;
  limit?: ConnectionLimit;
}

export class PoolMember implements Carrier {
  readonly client: Client;
  socket?: TidySocket;
  private readonly send: Client['dispatch'];
  private current?: Dispatch;
  private connecting?: Socket;
  private idleSince = 0;

  constructor(
    origin: URL,
    options: Client.Options,
    private readonly settings: MemberSettings,
  ) {
    this.client = new (undici().Client)(origin, { ...options, connect: (_, done) => this.connect(done) });
    this.send = this.client.dispatch.bind(this.client);
    this.client.dispatch = (dispatch) => this.take(dispatch as Dispatch);
  }

  repeat(): void {
    this.send(this.current!, this.current!.roundTrip);
  }

  release(): void {
    const socket = this.socket!;
    this.current = undefined;
    this.idleSince = performance.now();
    socket.endResponse();
    if (!socket.destroyed) this.settings.limit?.noteIdle(socket, this.settings.isSignedIn);
  }

  abandon(): void {
    this.current = undefined;
    this.socket?.destroy();
    this.connecting?.destroy(httpFault('CLOSED', 'The request was given up.'));
  }

  /** Gives whether the pool may hand it another request at once. */
  private take(dispatch: Dispatch): boolean {
    const { roundTrip } = dispatch;
    if (roundTrip.isOver) return true;

    this.current = dispatch;
    roundTrip.carrier = this;
    if (this.socket !== undefined) {
      this.settings.limit?.noteNotIdle(this.socket);
      if (!this.mayReuseFor(roundTrip)) this.socket.destroy();
    }
    // A client that refuses a request as invalid says that it is busy, and never that it is free again.
    return this.send(dispatch, roundTrip) || roundTrip.isOver;
  }

  /** The server may be closing a kept connection just now. */
  private mayReuseFor({ isRepeatable, isIdempotent }: RoundTrip): boolean {
    if (isRepeatable || this.settings.isSignedIn) return true;
    // A client may expect a PUT to be repeated. Its body cannot be, but a new connection leaves no need for that.
    return !isIdempotent && performance.now() - this.idleSince < SAFELY_IDLE_MS;
  }

  private connect(done: buildConnector.Callback): void {
    this.open().then(
      (socket) => done(null, socket as unknown as Socket),
      (cause: Error) => done(new ConnectionFailure(cause), null),
    );
  }

  private async open(): Promise<TidySocket> {
    const { connector, limit } = this.settings;
    if (this.current === undefined) throw httpFault('CLOSED', 'The request was given up.');

    limit?.makeRoom();
    try {
      const socket = new TidySocket(await connector((made) => (this.connecting = made)));
      socket.once('close', () => limit?.noteNotIdle(socket));
      this.socket = socket;
      return socket;
    } finally {
      this.connecting = undefined;
    }
  }
}
