// The OpenAPI description of the server's own URLs. A test holds it to the routes.

import { statusOfCode } from '../../errors.js';
import { REPORT_FORMATS } from '../../validation/report.js';
import { packageVersion } from '../../version.js';
import { reservedParameters } from '../request/parameters.js';
import { PROBLEM_TYPE } from '../response/problem.js';
import type { Service } from '../service.js';

const text = { type: 'string' };
const integer = { type: 'integer' };
const problem = { $ref: '#/components/responses/Problem' };

const texts = { type: 'array', items: text };
const findings = { type: 'array', items: { $ref: '#/components/schemas/Finding' } };
const truncated = { const: true, description: 'There are more findings than are listed.' };

const parameterSchemas: Record<string, object> = {
  xslURL: texts,
  'xslt.schema': texts,
  'xslt.report': { enum: REPORT_FORMATS },
  'xslt.format': { enum: ['pdf'] },
};

const queryParameters = [
  ...Object.entries(reservedParameters)
    .filter(([name]) => name !== 'xslt.raw')
    .map(([name, description]) => {
      return {
        name,
        in: 'query',
        description,
        schema: parameterSchemas[name] ?? text,
      };
    }),
  {
    name: 'parameters',
    in: 'query',
    description: 'Every other parameter goes to the stylesheet, as a string.',
    explode: true,
    schema: { type: 'object', additionalProperties: text },
  },
];

const postedFields = {
  xsl: { ...text, description: 'A stylesheet. It can read any other file of the form by its file name.' },
  parameters: { ...text, description: "With xsl: the stylesheet's parameters, as name=value;name=value." },
  output: { ...text, description: 'With xsl: serialization parameters, as name=value;name=value.' },
};

function requestBodyOf(takesStylesheet: boolean): object {
  const properties = { xml: { ...text, description: 'The source.' }, ...(takesStylesheet && postedFields) };
  const form = { schema: { type: 'object', properties, additionalProperties: text } };
  return {
    description: 'The source, or a form. It may be compressed.',
    content: {
      'application/xml': {},
      'text/xml': {},
      'application/json': {},
      'application/pdf': {},
      'application/pkcs7-mime': {},
      'application/x-www-form-urlencoded': form,
      'multipart/form-data': form,
    },
  };
}

const result = {
  description: 'The result, of the type that xsl:output gives, or the report that xslt.report asks for.',
  headers: {
    'X-XSLT-Engine': { description: 'xslt1, xslt30 or saxon, for each stylesheet.', schema: text },
    ETag: { schema: text },
    'Server-Timing': { schema: text },
  },
  content: {
    '*/*': {},
    'application/json': { schema: { anyOf: [{ $ref: '#/components/schemas/Report' }, {}] } },
  },
};

const validationSchemas = {
  Report: {
    type: 'object',
    required: ['valid', 'findings'],
    properties: {
      valid: { type: 'boolean' },
      findings,
      truncated,
      document: text,
      sourceNote: text,
      schemas: texts,
    },
  },
  Finding: {
    type: 'object',
    required: ['severity', 'message', 'schema'],
    properties: {
      severity: { enum: ['error', 'warning', 'info'] },
      message: text,
      schema: text,
      rule: text,
      location: text,
      line: integer,
      column: integer,
      diagnostics: texts,
    },
  },
};

const problemSchema = {
  type: 'object',
  required: ['title', 'status', 'code', 'detail'],
  properties: {
    title: text,
    status: integer,
    code: { enum: Object.keys(statusOfCode) },
    detail: text,
    requestId: text,
    w3cCode: text,
    file: text,
    line: integer,
    column: integer,
    excerpt: text,
    findings,
    truncated,
    document: text,
    sourceNote: text,
    schemas: texts,
  },
};

function transformPath(
  name: string,
  summary: string,
  pathParameters: object[],
  takesStylesheet = false,
): object {
  const requestBody = requestBodyOf(takesStylesheet);
  const responses = {
    200: result,
    422: { ...problem, description: 'The source is not valid.' },
    default: problem,
  };
  return {
    parameters: [...pathParameters, ...queryParameters],
    get: {
      operationId: `get${name}`,
      summary,
      responses: { ...responses, 304: { description: 'Not modified.' } },
    },
    post: { operationId: `post${name}`, summary, requestBody, responses },
  };
}

function probe(
  operationId: string,
  summary: string,
  responses: Record<number, string>,
  isOpen = false,
): object {
  const described = Object.entries(responses).map(([status, description]) => [status, { description }]);
  return {
    get: {
      operationId,
      summary,
      responses: Object.fromEntries(described),
      security: isOpen ? [] : undefined,
    },
  };
}

/** `base` is the path that the server's own URLs lie beneath. */
export function describeApi({ settings, metrics }: Service, base: string): object {
  const path = {
    name: 'path',
    in: 'path',
    required: true,
    description: 'It may hold slashes.',
    schema: text,
  };
  const hasToken = settings.token !== undefined;
  return {
    openapi: '3.1.0',
    info: { title: 'applyxslt', version: packageVersion(), description: 'Applies XSLT to XML.' },
    servers: [{ url: base || '/' }],
    security: hasToken ? [{ token: [] }] : [],
    paths: {
      '/transform': transformPath(
        'Transform',
        'Transforms the source that URL names, or the body',
        [],
        settings.allowPostedStylesheets,
      ),
      '/transform/{path}': transformPath('TransformPath', 'Transforms a document of the site', [path]),
      '/healthz': probe('health', 'Liveness', { 200: 'The process answers.' }, true),
      '/readyz': probe('readiness', 'Readiness', { 200: 'Ready.', 503: 'Starting or draining.' }, true),
      '/metrics': metrics && probe('metrics', 'Prometheus metrics', { 200: 'The text exposition format.' }),
      '/openapi.json': probe('openapi', 'This description', { 200: 'OpenAPI 3.1.' }),
    },
    components: {
      schemas: validationSchemas,
      responses: {
        Problem: { description: 'A failure.', content: { [PROBLEM_TYPE]: { schema: problemSchema } } },
      },
      securitySchemes: hasToken ? { token: { type: 'http', scheme: 'bearer' } } : undefined,
    },
  };
}
