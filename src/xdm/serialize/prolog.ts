// What precedes the first element: the XML declaration and the document type (Serialization 3.1 §5.1.6, §5.1.7).

import { quoted } from '../../xml/serialize/prolog.js';
import { fail } from '../errors.js';
import type { EncodedOutput } from './encoded-output.js';

export class Prolog {
  readonly publicId: string | undefined;
  readonly systemId: string | undefined;
  hasElement = false;
  hasDeclaration = false;
  /** Whether the parameters call for a well-formed document. */
  private needsDocument = false;

  constructor(private readonly destination: EncodedOutput) {
    this.publicId = destination.parameters.doctypePublic || undefined;
    this.systemId = destination.parameters.doctypeSystem || undefined;
  }

  /** Checks the parameters of the xml and xhtml methods, and writes the declaration if they ask for one. */
  startXml(version: string): void {
    const { omitXmlDeclaration, standalone = 'omit', undeclarePrefixes } = this.destination.parameters;
    if (omitXmlDeclaration && (standalone !== 'omit' || (version !== '1.0' && this.systemId !== undefined))) {
      fail(
        'SEPM0009',
        'The XML declaration cannot be omitted where it has to state standalone or the version.',
      );
    }
    if (version !== '1.0' && version !== '1.1')
      fail('SESU0013', `XML ${version} cannot be written; use 1.0 or 1.1.`);
    if (undeclarePrefixes && version === '1.0') fail('SEPM0010', 'undeclare-prefixes needs XML 1.1.');

    this.needsDocument = standalone !== 'omit' || this.systemId !== undefined;
    if (omitXmlDeclaration) return;
    this.hasDeclaration = true;
    const last = standalone === 'omit' ? '' : ` standalone="${standalone ? 'yes' : 'no'}"`;
    this.destination.markup(`<?xml version="${version}" encoding="${this.destination.charset}"${last}?>`);
  }

  /** Call for each element outside any other. Returns whether it is the first. */
  sawElement(): boolean {
    if (this.hasElement && this.needsDocument) notADocument('a second root element');
    const isFirst = !this.hasElement;
    this.hasElement = true;
    return isFirst;
  }

  /** Call for text outside any element. */
  sawText(isWhite: boolean): void {
    if (!isWhite && this.needsDocument) notADocument('text outside its root element');
  }

  /** With the identifiers that were given, of which there is at least one. */
  writeDoctype(root: string, startsLine: boolean): void {
    const { publicId, systemId, destination } = this;
    const system = systemId === undefined ? '' : ` ${quoted(systemId)}`;
    const ids = publicId === undefined ? `SYSTEM${system}` : `PUBLIC ${quoted(publicId)}${system}`;
    destination.writer.string(
      `${startsLine ? '' : '\n'}<!DOCTYPE ${root}\n  ${ids}>\n`,
      destination.verbatim,
    );
  }
}

function notADocument(what: string): never {
  return fail('SEPM0004', `A result with standalone or doctype-system cannot have ${what}.`);
}
