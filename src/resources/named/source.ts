import type { Content } from '../gate.js';

/** Captures and parameters, by name. */
export type SourceInputs = ReadonlyMap<string, unknown>;

export interface NamedSource {
  readonly inputNames: readonly string[];
  /** `uri` becomes the document's base URI. */
  read(inputs: SourceInputs, uri: string): Promise<Content>;
}

export interface SourceHooks {
  /** Rejects if the content cannot be parsed. */
  checkWellFormed(content: Content): Promise<void>;
  onWarning(message: string): void;
}
