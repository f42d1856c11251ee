// What a run reads when the client may have chosen it. A long result gets its headers before its run has read all
// that it will, so a later read must ask no more of the page than those headers said.

import type { Readable } from 'node:stream';
import { ApplyXsltError } from '../errors.js';
import type { Content } from '../resources/gate.js';
import { asData, type Restriction } from '../resources/network/restriction.js';
import type { Authorship } from './request.js';

function isCovered({ isInert, sandboxes }: Restriction, authorship: Authorship | undefined): boolean {
  if (isInert && !authorship?.isComposed) return false;
  return sandboxes.every((sandbox) => authorship?.sandboxes.includes(sandbox));
}

export class SteeredReads {
  /** Those of the documents that the run has read so far. */
  readonly restrictions: Restriction[] = [];
  private sent?: { body: Readable; authorship: Authorship | undefined };

  /** Called before the worker gets the content, so none of it is in the stream yet. */
  note({ uri, restriction }: Content): void {
    if (restriction === undefined) return;
    const asked = asData(restriction);
    this.restrictions.push(asked);
    if (this.sent === undefined || isCovered(asked, this.sent.authorship)) return;
    const reason = `${uri} is served as a download or in a sandbox, and was read after the result's headers had left.`;
    this.sent.body.destroy(new ApplyXsltError('refused', reason, { file: uri }));
  }

  guard(body: Readable, authorship: Authorship | undefined): void {
    this.sent = { body, authorship };
  }
}
