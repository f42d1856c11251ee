// A document at its own URL: a page for a browser, and the original bytes for everyone else.

import { type ApplyXsltError, asApplyXsltError } from '../../errors.js';
import type { Transformer } from '../../transform/transformer.js';
import type { Exchange } from '../exchange.js';
import { isXmlType } from '../request/header-value.js';
import { navigationVary } from '../request/navigation.js';
import { addVary, type Answer, type Headers, holdsDocument } from '../response/answer.js';
import { displayName } from '../response/result.js';
import { type TransformCall, transform } from '../transform.js';

/** Failures that are not the transformation's own, which the original would only hide. */
const NEVER_HIDDEN = [
  'overloaded',
  'upstream-failed',
  'upstream-timeout',
  'bad-parameter',
  'bad-selection',
  'document-invalid',
];

/** A job that ends with one of these may never have come to its validation. */
const STOPPED_SHORT = ['document-too-large', 'memory-limit', 'transform-timeout'];

export class OwnUrl {
  readonly routing: ReturnType<Transformer['routing']>;
  private failureCode?: string;

  /** `path` is the document's, in the site. */
  constructor(
    readonly exchange: Exchange,
    readonly path: string,
  ) {
    this.routing = exchange.service.transformer.routing(path, exchange.client);
  }

  /** Whether this client would get a page for an XML document here, if it has a stylesheet. */
  get wantsPage(): boolean {
    const { exchange } = this;
    if (exchange.search.includes('raw') && exchange.parameters.isOn('xslt.raw')) return false;
    return this.routing.mayApply || this.wantsPdf;
  }

  private get wantsPdf(): boolean {
    const { exchange } = this;
    return exchange.search.includes('xslt.format') && exchange.parameters.asksForPdf;
  }

  /** An SVG image is XML too, but a route for every client is not meant for the pictures on a page. */
  wantsPageFor(mediaType: string): boolean {
    if (mediaType.startsWith('image/') && !this.exchange.client.isNavigating) return false;
    return isXmlType(mediaType) && this.wantsPage;
  }

  /** Chromium made a page of a response of any status. Other clients expect such a response as it is. */
  wantsPageOf(response: Pick<Answer, 'status' | 'headers'>): boolean {
    return response.status === 200 || (holdsDocument(response) && this.exchange.client.isNavigating);
  }

  /** Gives nothing if the original is to be sent: no stylesheet applies, or it failed and `mayFallBack`. */
  async page(call: Omit<TransformCall, 'entry' | 'path'>, mayFallBack: boolean): Promise<Answer | undefined> {
    const { exchange } = this;
    try {
      const answer = await transform(exchange, { entry: 'own-url', path: this.path, ...call });
      if (answer === undefined) return undefined;
      exchange.handler = 'own-url';
      this.addVaryTo(answer.headers);
      return answer;
    } catch (cause) {
      this.fail(asApplyXsltError(cause), mayFallBack);
      return undefined;
    }
  }

  /** Throws the error, unless the original may be sent in place of the page. */
  fail(error: ApplyXsltError, mayFallBack: boolean): void {
    const { exchange } = this;
    exchange.handler = 'own-url';
    const isUnvalidated = this.routing.mayValidate && STOPPED_SHORT.includes(error.code);
    const mustBeShown = isUnvalidated || NEVER_HIDDEN.includes(error.code) || exchange.service.settings.dev;
    if (!mayFallBack || mustBeShown || this.wantsPdf || exchange.aborted) throw error;

    exchange.failure = error;
    this.failureCode = error.code;
  }

  /** Completes the headers of the original XML. */
  markOriginal(headers: Headers): void {
    this.addVaryTo(headers);
    if (this.failureCode === undefined) return;
    // No cache may go on giving browsers the XML once the fault is mended.
    headers['cache-control'] = 'no-store';
    headers['x-xslt-error'] = this.failureCode;
  }

  private addVaryTo(headers: Headers): void {
    const { request, record } = this.exchange;
    addVary(headers, [...navigationVary(request.headers), ...[...this.routing.vary].map(displayName)]);
    if (record?.vary.has('user-agent')) addVary(headers, ['User-Agent']);
  }
}
