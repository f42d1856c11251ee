// Below this layer a file is named by its URI; from here up, as the gate describes it.

import { LRUCache } from 'lru-cache';
import { ApplyXsltError, type Place, type Warning } from '../errors.js';
import { digest } from '../resources/content.js';
import type { Gate } from '../resources/gate.js';

/** A source that is no file gets a dotfile's name: it serves as a base URI, and can never be read. */
export const POSTED_NAME = '.posted-source';
export const NAMED_PREFIX = '.named-source-';

const NO_FILE = /\/\.(?:posted-source|named-source-[\w%.-]*)$/;
const NO_FILE_IN_TEXT = /\S*\/\.(?:posted-source|named-source-([\w%-]*))/g;

export class Presenter {
  private readonly announced = new LRUCache<string, true>({ max: 10_000 });

  constructor(
    private readonly gate: Gate,
    private readonly onWarning?: (warning: Warning) => void,
  ) {}

  place<T extends Place>(place: T): T {
    const { file } = place;
    if (file === undefined) return place;
    const shown = { ...place, file: this.gate.describe(file.split('#', 1)[0]) };
    if (NO_FILE.test(file)) delete (shown as Place).file;
    return shown;
  }

  /** Also announces each one that is new for these versions of the stylesheets. */
  warnings(warnings: readonly Warning[], steps: readonly { id: string }[]): Warning[] {
    return warnings.map((warning) => {
      const shown = { ...this.place(warning), message: this.text(warning.message) };
      const key = digest(JSON.stringify([steps.map(({ id }) => id), shown]));
      if (this.announced.get(key) === undefined) {
        this.announced.set(key, true);
        this.onWarning?.(shown);
      }
      return shown;
    });
  }

  error(error: unknown): ApplyXsltError {
    if (!(error instanceof ApplyXsltError)) {
      return new ApplyXsltError('internal', 'An internal error occurred.', {}, { cause: error });
    }
    const details = { ...this.place(error.details) };
    if (details.templateStack)
      details.templateStack = details.templateStack.map((frame) => this.place(frame));
    const options = error.cause === undefined ? undefined : { cause: error.cause };
    const shown = new ApplyXsltError(error.code, this.text(error.message), details, options);
    return Object.assign(shown, { stack: error.stack });
  }

  private text(text: string): string {
    if (!text.includes('-source')) return this.gate.describeAll(text);
    const name = (_: string, source?: string): string =>
      source ? `the source ${source}` : 'the posted document';
    return this.gate.describeAll(text.replace(NO_FILE_IN_TEXT, name));
  }
}
