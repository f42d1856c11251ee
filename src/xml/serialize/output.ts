// What every serializer shares: the properties that it is given, and the sink that it writes to.

export type OutputMethod = 'xml' | 'html' | 'xhtml' | 'text' | 'json' | 'adaptive';

/** The attributes of xsl:output (XSLT 1.0 §16). */
export interface OutputProperties {
  method?: OutputMethod;
  version?: string;
  encoding?: string;
  omitXmlDeclaration?: boolean;
  standalone?: boolean;
  doctypePublic?: string;
  doctypeSystem?: string;
  /** Each as `local` or `{uri}local`. */
  cdataSectionElements?: string[];
  indent?: boolean;
  mediaType?: string;
}

/** What a result turned out to be. */
export interface ResultType {
  method: OutputMethod;
  /** Without parameters. */
  mediaType: string;
  /** The charset that the bytes, and any declaration or meta element in them, have. */
  encoding: string;
}

/** A result that was formatted. It is no text, and so has no encoding. */
export const PDF_TYPE: ResultType = { method: 'xml', mediaType: 'application/pdf', encoding: '' };

export function isPdf({ encoding }: ResultType): boolean {
  return encoding === PDF_TYPE.encoding;
}

/** Where a result goes. Either call may block, for backpressure, or throw, to end the transformation. */
export interface ResultSink {
  /** Called once, before any `write`, for an empty result too. */
  start(type: ResultType): void;
  /** A chunk of about CHUNK_BYTES or less. Its memory is reused after the call, so copy what must last. */
  write(chunk: Uint8Array): void;
}

export const CHUNK_BYTES = 64 * 1024;

const mediaTypeOfMethod: Record<OutputMethod, string> = {
  xml: 'text/xml',
  html: 'text/html',
  xhtml: 'application/xhtml+xml',
  text: 'text/plain',
  json: 'application/json',
  adaptive: 'text/plain',
};

/** RFC 9110 §8.3.1. Parameters are dropped, and so is anything that a header could not carry. */
const MEDIA_TYPE = /^\s*([\w!#$%&'*+.^`|~-]+\/[\w!#$%&'*+.^`|~-]+)\s*(?:;|$)/;

export function resultType(
  method: OutputMethod,
  declaredMediaType: string | undefined,
  encoding: string,
): ResultType {
  const mediaType = MEDIA_TYPE.exec(declaredMediaType ?? '')?.[1] ?? mediaTypeOfMethod[method];
  return { method, mediaType, encoding };
}

/** Gathers a result in UTF-8 as a string. */
export class TextSink implements ResultSink {
  text = '';

  start(): void {}

  write(chunk: Uint8Array): void {
    this.text += Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString();
  }
}

/** Whoever overrides the type or the encoding, or asks for a method that browsers lacked, has the last word. */
export function overrulesBrowser({ method = 'xml', mediaType, encoding }: OutputProperties = {}): boolean {
  return (mediaType ?? encoding) !== undefined || !['xml', 'html', 'text'].includes(method);
}
