import { ApplyXsltError } from '../../errors.js';
import { contentOf } from '../../resources/content.js';
import type { Awaitable, Gate } from '../../resources/gate.js';
import type { NamedSources } from '../../resources/named/sources.js';
import { fillCaptures } from '../path-pattern.js';
import { NAMED_PREFIX, POSTED_NAME } from '../presenter.js';
import type { OpenSource, Source } from '../request.js';
import type { RouteMatch } from '../routes.js';
import type { Transformation } from '../transformation.js';
import { type Inputs, isClientFact, withClientFacts } from './parameters.js';
import type { Unpacker } from './unpacker.js';

/** Puts a route's captures into a reference, where they can add no query and cannot climb out of their folder. */
export function fillReference(template: string, { captures }: RouteMatch): string {
  return fillCaptures(template, captures, (value) => {
    if (/(?:^|\/)\.\.?(?:\/|$)/.test(value))
      throw new ApplyXsltError('not-found', 'No document has this path.');
    const encoded = encodeURIComponent(value);
    return template.includes('?') ? encoded : encoded.replaceAll('%2F', '/');
  });
}

/** Whether a route's reference has no capture in it. */
export function isFixedReference(template: string): boolean {
  return !template.includes('{');
}

export function withoutFragment(uri: string): string {
  const start = uri.indexOf('#');
  return start < 0 ? uri : uri.slice(0, start);
}

/** Gets the bytes of a request's source. */
export class SourceOpener {
  private readonly postedUri: string;

  constructor(
    private readonly gate: Gate,
    private readonly named: NamedSources,
    private readonly unpacker: Unpacker,
  ) {
    this.postedUri = gate.resolve(POSTED_NAME);
  }

  /** At a file's own URL, a PDF or a signed file stands for itself. */
  async read(uri: string, transformation: Transformation, unpacks = true): Promise<OpenSource> {
    transformation.record.source = this.gate.describe(uri);
    transformation.sourceUri = uri;
    const content = await transformation.reader.readSource(uri);
    if (content === undefined)
      throw new ApplyXsltError('source-not-found', `The source ${uri} does not exist.`);
    const source: OpenSource = { content, provenance: 'site' };
    return unpacks ? this.unpacker.open(source) : source;
  }

  /** Posted bytes get no version: nothing that is made from them is kept. */
  posted({ bytes, mediaType, charset }: Source & { kind: 'posted' }): Awaitable<OpenSource> {
    const content = { uri: this.postedUri, bytes, mediaType, charset, version: '' };
    return this.unpacker.open({ content, provenance: 'posted' });
  }

  async fetched(
    uri: string,
    source: Source & { kind: 'fetched' },
    transformation: Transformation,
  ): Promise<OpenSource> {
    const { reader, record } = transformation;
    record.source = this.gate.describe(uri);
    const content = await contentOf(uri, source);
    reader.adopt(content, source.headers);
    reader.sharing.isPrivate ||= source.isPrivate === true;
    return { content, provenance: 'site' };
  }

  async ofRoute(
    match: RouteMatch,
    inputs: Inputs,
    transformation: Transformation,
  ): Promise<OpenSource | undefined> {
    const name = match.route.source!;
    if (name === 'none') return undefined;
    if (name.startsWith('/'))
      return this.read(withoutFragment(this.gate.resolve(fillReference(name, match))), transformation);
    transformation.record.source = name;
    transformation.request.grounds?.forfeit();
    const uri = this.gate.resolve(NAMED_PREFIX + encodeURIComponent(name));
    const inputNames = this.named.inputNamesOf(name);
    const facts = inputNames.filter(isClientFact);
    if (facts.length > 0) {
      transformation.reader.sharing.isPrivate = true;
      inputs = await withClientFacts(inputs, facts, transformation.request.client);
    }
    transformation.sourceInputs = [...inputs].filter(([input]) => inputNames.includes(input));
    return { content: await this.named.read(name, inputs, uri), provenance: 'named' };
  }
}
