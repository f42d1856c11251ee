// The lists in known/. A line that starts with `#` gives the reason for the cases under it. A case stands alone on its
// line, or before a note. `NAME other-code` means that the case gives the expected error with another code.

import { readFileSync, writeFileSync } from 'node:fs';
import type { CaseResult } from './verdict.js';

const UNEXPLAINED = 'Not explained yet';

interface Known {
  reason: string;
  status: CaseResult['status'];
  note?: string;
}

export const isFailure = ({ status }: CaseResult) => status === 'failed' || status === 'other-code';

export const firstLine = (text = '') => text.split('\n')[0].slice(0, 240);

export class KnownFailures {
  private readonly file: URL;
  private readonly byName = new Map<string, Known>();

  constructor(suite: string) {
    this.file = new URL(`known/${suite}.txt`, import.meta.url);
    let reason = UNEXPLAINED;
    for (const line of readFileSync(this.file, 'utf8').split(/\r?\n/)) {
      const [name, word] = line.split(' ');
      if (name === '#') reason = line.slice(2);
      else if (name !== '')
        this.byName.set(name, { reason, status: word === 'other-code' ? word : 'failed' });
    }
  }

  reasonFor({ name }: CaseResult) {
    return this.byName.get(name)?.reason;
  }

  /** Whether the list says what happened. */
  agreesWith(result: CaseResult) {
    return this.byName.get(result.name)?.status === (isFailure(result) ? result.status : undefined);
  }

  /** Cases that were not run keep their places. A new failure is listed with what went wrong, to be given a reason. */
  update(results: CaseResult[]) {
    for (const result of results) {
      const reason = this.reasonFor(result) ?? UNEXPLAINED;
      const note = reason === UNEXPLAINED ? firstLine(result.detail) : undefined;
      if (isFailure(result)) this.byName.set(result.name, { reason, status: result.status, note });
      else this.byName.delete(result.name);
    }
    const sections = new Map<string, string>();
    for (const [name, { reason, status, note }] of this.byName) {
      const line = [name, status === 'other-code' && status, note && `(${note})`].filter(Boolean).join(' ');
      sections.set(reason, `${sections.get(reason) ?? `# ${reason}\n`}${line}\n`);
    }
    writeFileSync(this.file, [...sections.values()].join('\n'));
  }
}
