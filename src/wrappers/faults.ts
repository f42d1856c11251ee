import { ApplyXsltError } from '../errors.js';

export function unreadable(message: string): ApplyXsltError {
  return new ApplyXsltError('document-malformed', message);
}

export function damagedPdf(reason: string): ApplyXsltError {
  return unreadable(`The PDF is damaged: ${reason}. Ask its sender for another copy.`);
}

export interface UnpackingLimit {
  /** For all that is decompressed from one file. */
  maxBytes: number;
  /** The setting that gives it, if there is one. */
  setting?: string;
}

export function tooLarge({ maxBytes, setting }: UnpackingLimit): ApplyXsltError {
  const message = `The file unpacks to more than ${maxBytes} bytes${setting ? ` (${setting})` : ''}.`;
  return new ApplyXsltError('document-too-large', message);
}
