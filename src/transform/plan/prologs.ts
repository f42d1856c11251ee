// What a source's prolog says. A glance on this thread nearly always tells, but it is bounded, and a route or an
// instruction must not be passed over because a document put it out of reach.

import { ApplyXsltError } from '../../errors.js';
import { type Awaitable, type Content, isJson, type Reader } from '../../resources/gate.js';
import { type Prolog, readProlog } from '../../xml/prolog.js';
import type { OpenSource } from '../request.js';
import { type Route, suitsRoot } from '../routes.js';
import type { Inspector } from './inspector.js';

export interface KnownProlog extends Prolog {
  /** Why the document has no root element. */
  fault?: ApplyXsltError;
}

const NO_PROLOG: Prolog = { instructions: [], rootElement: undefined };

const MALFORMED = new Set(['document-malformed', 'body-malformed']);

/** Another site's instructions name another site's stylesheets. */
function heeded(prolog: KnownProlog, { provenance }: OpenSource): KnownProlog {
  return provenance === 'named' ? { ...prolog, instructions: [], browserInstructions: undefined } : prolog;
}

export class Prologs {
  private readonly known = new WeakMap<Content, KnownProlog>();

  constructor(private readonly inspector: Inspector) {}

  of(source: OpenSource | undefined, reader: Reader): Awaitable<KnownProlog> {
    if (source === undefined || isJson(source.content.mediaType)) return NO_PROLOG;
    const known = this.known.get(source.content);
    if (known !== undefined) return known;

    const glance = heeded(readProlog(source.content), source);
    if (glance.rootElement === undefined) return this.inFull(source, glance, reader);
    this.known.set(source.content, glance);
    return glance;
  }

  /** Whether the source has one of the root elements that the route asks for. */
  async suits(route: Route, source: OpenSource | undefined, reader: Reader): Promise<boolean> {
    const { rootElement, fault } = await this.of(source, reader);
    // The browser's rules, or a fallback to the original, might still let such a document through unchecked.
    if (fault !== undefined && route.validate !== undefined) throw fault;
    if (suitsRoot(route, rootElement)) return true;

    // A glance reads no external DTD, which may put the root element in a namespace.
    const mayGainNamespace =
      source?.provenance === 'site' &&
      rootElement?.uri === '' &&
      route.when!.root!.some((name) => name.endsWith(`}${rootElement.local}`));
    return mayGainNamespace && suitsRoot(route, (await this.inFull(source, NO_PROLOG, reader)).rootElement);
  }

  /** It is not kept, since it may depend on a DTD. */
  private async inFull(source: OpenSource, glance: Prolog, reader: Reader): Promise<KnownProlog> {
    try {
      return heeded(await this.inspector.wholeProlog(source, reader), source);
    } catch (fault) {
      if (fault instanceof ApplyXsltError && MALFORMED.has(fault.code)) return { ...glance, fault };
      throw fault;
    }
  }
}
