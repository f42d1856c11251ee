import type { Awaitable, Content, Reader } from '../gate.js';
import type { Headers } from '../network/client/message.js';
import type { Sharing } from '../sharing.js';

/** A gate's reader with another `read`, for files that the gate does not have. */
export class OverlaidReader implements Reader {
  constructor(
    private readonly inner: Reader,
    readonly read: Reader['read'],
  ) {}

  get sharing(): Sharing {
    return this.inner.sharing;
  }

  get mayFetch(): boolean {
    return this.inner.mayFetch;
  }

  get hasFetched(): boolean {
    return this.inner.hasFetched;
  }

  get browserRules(): boolean | undefined {
    return this.inner.browserRules;
  }

  set browserRules(applies: boolean | undefined) {
    this.inner.browserRules = applies;
  }

  admitModule(digest: string, byteLength: number): void {
    this.inner.admitModule?.(digest, byteLength);
  }

  readSource(uri: string): Awaitable<Content | undefined> {
    return this.inner.readSource(uri);
  }

  adopt(content: Content, headers?: Headers): void {
    this.inner.adopt(content, headers);
  }
}
