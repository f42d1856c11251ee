// Routes, and the named sources that they draw on.

import { createRequire } from 'node:module';
import { z } from 'zod';
import { ENGINE_CHOICES } from '../engines/engine.js';
import { parseValidMediaType } from '../resources/network/http.js';
import { defaultHttpSource, defaultSqlSource } from '../resources/settings.js';
import { PathPattern } from '../transform/path-pattern.js';
import { PDF_PROFILES } from '../transform/pdf/choices.js';
import { REPORT_FORMATS } from '../validation/report.js';
import { XSD_VERSIONS } from '../validation/validator.js';
import { outputEncoding } from '../xml/serialize/encoding.js';
import { section } from './section.js';
import * as value from './values.js';

export const engine = value.oneOf(...ENGINE_CHOICES);
export const xsdVersion = value.oneOf(...XSD_VERSIONS);
export const parameters = z.record(z.string(), value.anyText);

const mediaType = value.matching(/^[\w.+-]+\/[\w.+-]+$/, 'a media type such as text/html, with no charset');

export const contentType = value.text.refine((header) => {
  const { mediaType, charset = 'UTF-8' } = parseValidMediaType(header);
  return mediaType !== undefined && outputEncoding(charset) !== undefined;
}, 'must be a type such as text/html, or text/html; charset=ISO-8859-1');

export const output = section({
  method: value.oneOf('xml', 'html', 'xhtml', 'text', 'json', 'adaptive').optional(),
  version: value.text.optional(),
  encoding: value.text.refine(outputEncoding, 'must be an encoding such as UTF-8 or ISO-8859-1').optional(),
  omitXmlDeclaration: value.boolean.optional(),
  standalone: value.boolean.optional(),
  doctypePublic: value.text.optional(),
  doctypeSystem: value.text.optional(),
  cdataSectionElements: value.list(value.text).optional(),
  indent: value.boolean.optional(),
  mediaType: mediaType.optional(),
});

export const pdfChoices = {
  profile: value.oneOf(...PDF_PROFILES).optional(),
  attachSource: value.boolean.optional(),
};

const pathPattern = value.text.superRefine((pattern, context) => {
  try {
    new PathPattern(pattern);
  } catch (error) {
    context.addIssue(`is not a path pattern. ${(error as SyntaxError).message}`);
  }
});

const xpath = value.text.superRefine((test, context) => {
  // The XPath compiler takes time to load, and few configurations need it here.
  const { staticFaultOf } = createRequire(import.meta.url)(
    '../transform/operators-xpath.js',
  ) as typeof import('../transform/operators-xpath.js');
  const fault = staticFaultOf(test);
  if (fault !== undefined) context.addIssue(`is not XPath. ${fault.replace(/\.?$/, '.')}`);
});

const texts = value.list(value.text).optional();

export const route = section({
  path: pathPattern.optional(),
  when: section({
    userAgent: texts,
    accept: texts,
    medium: texts,
    host: texts,
    root: texts,
    test: xpath.optional(),
    clients: value.oneOf('browsers', 'all').optional(),
  }).optional(),
  source: value.text.optional(),
  unwrap: xpath.optional(),
  stylesheets: value.list(value.reference).optional(),
  parameters: parameters.optional(),
  staticParameters: parameters.optional(),
  allowParameters: texts,
  allowXslURL: value.boolean.optional(),
  allowSchemaURL: value.boolean.optional(),
  validate: value.list(value.reference).optional(),
  report: value.oneOf(...REPORT_FORMATS).optional(),
  xsdVersion: xsdVersion.optional(),
  template: value.text.optional(),
  mode: value.text.optional(),
  select: value.text.optional(),
  output: output.optional(),
  format: value.oneOf('pdf').optional(),
  pdf: section(pdfChoices).optional(),
  contentType: contentType.optional(),
  engine: engine.optional(),
  cacheControl: value.headerValue.optional(),
});

const httpSource = section({
  type: z.literal('http'),
  url: value.httpUrl.refine(
    (url) => !/^\w+:\/\/[^/?]*\{/.test(url),
    'must keep each {input} in its path or query, since an input cannot choose the origin',
  ),
  format: value.oneOf('xml', 'json').optional(),
  headers: z.record(value.headerName, value.headerValue).optional(),
  lifetime: value.duration.default(defaultHttpSource.lifetime),
  staleIfError: value.duration.default(defaultHttpSource.staleIfError),
  timeout: value.timeLimit.default(defaultHttpSource.timeout),
  maxBytes: value.size.default(defaultHttpSource.maxBytes),
});

const sqlSource = section({
  type: z.literal('sql'),
  connectionEnv: value
    .matching(/^\w+$/, 'the name of the environment variable that holds the connection string')
    .default(defaultSqlSource.connectionEnv),
  query: value.text,
  inputs: value.list(value.text).default(defaultSqlSource.inputs),
  timeout: value.timeLimit.default(defaultSqlSource.timeout),
  maxRows: value.integer(1).default(defaultSqlSource.maxRows),
  maxBytes: value.size.optional(),
});

export const source = z.discriminatedUnion('type', [httpSource, sqlSource], {
  error: 'must be http or sql',
});
