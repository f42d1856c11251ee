// Parts a request's parameters into the reserved ones and those for the stylesheet.

import { closestName } from '../../config/problems.js';
import { parseBoolean } from '../../config/values.js';
import { ApplyXsltError } from '../../errors.js';
import { isReportFormat } from '../../validation/report.js';
import type { Parameter } from './fields.js';

export const RESERVED_PREFIX = 'xslt.';

/** Each with its description for the OpenAPI document. */
export const reservedParameters = {
  URL: 'The source, as a path of the site. A scheme, host and port are dropped.',
  xslURL: 'The stylesheet, as a path of the site. Repeat it for a pipeline.',
  debug: 'Adds details to an error, if the operator allows it.',
  noConflictWarnings: 'Silences warnings about competing template rules.',
  'xslt.media': 'The medium, in place of the one that User-Agent maps to.',
  'xslt.title': 'Chooses the xml-stylesheet instruction that has this title.',
  'xslt.template': 'The named template to start with.',
  'xslt.mode': 'The mode to start in.',
  'xslt.select': 'An XPath 1.0 expression that picks part of the source.',
  'xslt.schema': 'A schema that the source must pass, as a path of the site. Repeat it for several.',
  'xslt.report': 'Returns the validation report, as json, html or svrl, and transforms nothing.',
  'xslt.format': 'With pdf, formats a result that is XSL-FO.',
  'xslt.raw': "At a document's own URL, asks for the original bytes.",
  'xslt.output.indent': 'Overrides the indent of xsl:output.',
  'xslt.output.encoding': 'Overrides the encoding of xsl:output.',
};

export type ReservedName = keyof typeof reservedParameters;

/** XML 1.0 §2.2 has no way to write these, so a result that held one would be ill-formed. */
// eslint-disable-next-line no-control-regex
const NOT_XML = /[\0-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]/;

const isUnfit = ([name, value]: Parameter): boolean => NOT_XML.test(name) || NOT_XML.test(value);

export function checkFit(parameter: Parameter): void {
  if (isUnfit(parameter))
    throw badParameter(parameter[0], 'holds a control character, which XML cannot carry.');
}

export class Parameters {
  static readonly none = new Parameters([]);

  /** The first value of each parameter that is not reserved. */
  readonly forStylesheet = new Map<string, string>();
  /** Every `xslURL`, if there is one. */
  readonly stylesheets?: string[];
  /** Every `xslt.schema`, if there is one. */
  readonly schemas?: string[];
  private readonly reserved = new Map<string, string>();

  constructor(readonly all: Parameter[]) {
    for (const [name, value] of all) {
      const isReserved = name.startsWith(RESERVED_PREFIX) || Object.hasOwn(reservedParameters, name);
      const kind = isReserved ? this.reserved : this.forStylesheet;
      if (!kind.has(name)) kind.set(name, value);
      if (name === 'xslURL' && value !== '') (this.stylesheets ??= []).push(value);
      if (name === 'xslt.schema' && value !== '') (this.schemas ??= []).push(value);
    }
  }

  /** An empty value counts as none, since that is how a form sends a field that was left blank. */
  text(name: ReservedName): string | undefined {
    return this.reserved.get(name) || undefined;
  }

  get asksForPdf(): boolean {
    return this.text('xslt.format') === 'pdf';
  }

  /** The bare name means true. */
  isOn(name: ReservedName): boolean {
    const value = this.reserved.get(name);
    return value === '' || (value !== undefined && parseBoolean(value) === true);
  }

  /** Without those that XML cannot carry. */
  withoutUnfit(): Parameters {
    return this.all.some(isUnfit)
      ? new Parameters(this.all.filter((parameter) => !isUnfit(parameter)))
      : this;
  }

  /** Throws for what no transformation can take. */
  check(): void {
    for (const [name, value] of this.all) {
      checkFit([name, value]);
      if (name === 'xslt.output.indent' && value !== '' && parseBoolean(value) === undefined) {
        throw badParameter(name, 'must be yes or no.');
      }
      if (name === 'xslt.report' && value !== '' && !isReportFormat(value))
        throw badParameter(name, 'must be json, html or svrl.');
      if (name === 'xslt.format' && value !== '' && value !== 'pdf') throw badParameter(name, 'must be pdf.');
      if (name.startsWith(RESERVED_PREFIX) && !Object.hasOwn(reservedParameters, name))
        throw unknownName(name);
    }
  }
}

function unknownName(name: string): ApplyXsltError {
  if (/^xslt\.output\.(method|media-?type)$/i.test(name))
    return badParameter(name, 'is for the operator to set.');
  const closest = closestName(name.slice(0, 40), Object.keys(reservedParameters));
  return badParameter(name, closest ? `is not known. Did you mean ${closest}?` : 'has a reserved prefix.');
}

function badParameter(name: string, fault: string): ApplyXsltError {
  return new ApplyXsltError('bad-parameter', `The parameter ${JSON.stringify(name.slice(0, 100))} ${fault}`);
}
