// The gate for a stylesheet that came in a request: the files that came with it, and nothing else.

import { posix } from 'node:path';
import { unescape as percentDecode } from 'node:querystring';
import type { ReadPurpose } from '../../engines/engine.js';
import { ApplyXsltError } from '../../errors.js';
import { contentOf } from '../content.js';
import type { Content, Gate, Payload, Reader } from '../gate.js';
import type { Visitor } from '../network/visitor.js';
import { newSharing } from '../sharing.js';
import { parseReference } from './site-space.js';

const ROOT = 'posted:/';
const URI_IN_TEXT = /posted:\/+([^\s"?]*)(?:\?v=[\w-]{27})?/g;

export interface PostedFile extends Payload {
  name: string;
}

const pathOf = (name: string): string => posix.join('/', name);

/** Reads for one request. */
class PostedReader implements Reader {
  readonly sharing = { ...newSharing(), noStore: true };
  readonly mayFetch = false;
  readonly hasFetched = false;
  private readonly files: Map<string, Payload>;
  private readonly contents = new Map<string, Content>();
  private readonly modules = new Set<string>();
  private moduleBytes = 0;

  constructor(
    private readonly stylesheet: Content,
    files: readonly PostedFile[],
    private readonly maxModuleBytes: number,
  ) {
    // Of several with one name, the first counts.
    this.files = new Map(files.toReversed().map((file) => [pathOf(file.name), file]));
  }

  async read(uri: string, purpose: ReadPurpose): Promise<Content | undefined> {
    if (purpose === 'listing') return undefined;
    if (purpose === 'saxon-module')
      throw new ApplyXsltError('refused', 'A posted stylesheet cannot run on the saxon engine.');
    if (!uri.startsWith(ROOT) || uri.startsWith(`${ROOT}/`)) {
      if (purpose === 'entity') return undefined;
      const message = `A posted stylesheet reads only the files that came with it, and not ${uri.slice(0, 200)}.`;
      throw new ApplyXsltError('refused', message);
    }
    const content = uri === this.stylesheet.uri ? this.stylesheet : await this.file(new URL(uri).pathname);
    if (content !== undefined && purpose === 'module') this.admitModule(content.uri, content.bytes.length);
    return content;
  }

  readSource(uri: string): Promise<Content | undefined> {
    return this.read(uri, 'text');
  }

  adopt(): void {}

  admitModule(name: string, byteLength: number): void {
    this.moduleBytes += this.modules.has(name) ? 0 : byteLength;
    this.modules.add(name);
    if (this.moduleBytes <= this.maxModuleBytes) return;
    const message = `The stylesheet's modules exceed ${this.maxModuleBytes} bytes (limits.postedStylesheet).`;
    throw new ApplyXsltError('body-too-large', message);
  }

  private async file(encodedPath: string): Promise<Content | undefined> {
    const path = pathOf(percentDecode(encodedPath));
    const file = this.files.get(path);
    if (file !== undefined && !this.contents.has(path))
      this.contents.set(path, await contentOf(uriOf(path), file));
    return this.contents.get(path);
  }
}

function uriOf(path: string): string {
  const url = new URL(ROOT);
  url.pathname = path.replaceAll('%', '%25');
  return url.href;
}

export class PostedFiles implements Gate {
  /** Every request here names its stylesheet. */
  readonly defaultStylesheet = ROOT;
  private readonly readers = new WeakMap<Visitor, Reader>();

  constructor(private readonly maxModuleBytes: number) {}

  /** Lets this visitor read these files. Gives the stylesheet's URI, whose digest keeps it apart from any other. */
  async admit(visitor: Visitor, stylesheet: PostedFile, files: readonly PostedFile[]): Promise<string> {
    const content = await contentOf(uriOf(pathOf(stylesheet.name)), stylesheet);
    content.uri += `?v=${content.version}`;
    this.readers.set(visitor, new PostedReader(content, files, this.maxModuleBytes));
    return content.uri;
  }

  locate(reference: string): string {
    return this.resolve(reference);
  }

  resolve(reference: string, base = ROOT): string {
    return parseReference(reference, base).href;
  }

  describe(uri: string): string {
    return this.describeAll(uri);
  }

  describeAll(text: string): string {
    return text.replace(URI_IN_TEXT, (_, path: string) => path);
  }

  readerFor(visitor: Visitor): Reader {
    return this.readers.get(visitor)!;
  }

  async close(): Promise<void> {}
}
