// The W3C's test suite for XSD (w3c/xsdtests). Each case runs under every version that it is for.

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { ApplyXsltError } from '#dist/errors.js';
import { compileSchema, loadSchema } from '#dist/validation/schemas.js';
import { Validation } from '#dist/validation/validation.js';
import { parseXml } from '#dist/xml/parse.js';
import { withTrees } from '#dist/xml/tree.js';
import type { Case, Verdict } from './verdict.js';
import { readOutline, type XsdCase, xsdCases } from './xsd-catalog.js';

/** Several schema documents are used together through one that imports them all. */
const JOINED = 'file:///joined.xsd';

/** These warnings do not say that the schema is invalid. */
const NO_FAULT = /is skipped|is left out/;

function read(uri: string) {
  try {
    return { uri, bytes: readFileSync(fileURLToPath(uri)) };
  } catch {
    return undefined;
  }
}

function joined(schemas: string[]) {
  const references = schemas.map((uri) => {
    const namespace = readOutline(uri).attributes.get('targetNamespace')?.value;
    return `<${namespace ? `import namespace="${namespace}"` : 'include'} schemaLocation="${uri}"/>`;
  });
  const text = `<schema xmlns="http://www.w3.org/2001/XMLSchema">${references.join('')}</schema>`;
  return { uri: JOINED, bytes: Buffer.from(text) };
}

async function compile({ schemas, version }: XsdCase) {
  const resolver = { read: (uri: string) => (uri === JOINED ? joined(schemas) : read(uri)) };
  const compiled = await compileSchema(
    schemas.length === 1 ? schemas[0] : JOINED,
    { resolver },
    { xsdVersion: version },
  );
  return { warnings: compiled.warnings, validator: await loadSchema(compiled) };
}

let last: { key: string; schema: ReturnType<typeof compile> } | undefined;

function schemaOf(testCase: XsdCase) {
  const key = `${testCase.version} ${testCase.schemas}`;
  if (last?.key !== key) last = { key, schema: compile(testCase) };
  return last.schema;
}

/** What is wrong with the instance, or else with the schema; nothing if it is valid. */
async function faultOf(testCase: XsdCase) {
  const { warnings, validator } = await schemaOf(testCase);
  if (testCase.instance === undefined)
    return warnings.find(({ message }) => !NO_FAULT.test(message))?.message;

  const resource = read(testCase.instance)!;
  const subject = {
    resource,
    open: (positions: boolean) => parseXml(resource, { positions, readEntity: read }),
  };
  const options = { maxFindings: 10, resolver: { read, document: () => undefined } };
  const { findings } = withTrees(() => new Validation(subject, [{ name: '', validator }], options).report);
  return findings.find(({ severity }) => severity === 'error')?.message;
}

async function verdictOf(testCase: XsdCase): Promise<Verdict> {
  if (testCase.name.includes('/introspection/'))
    return { status: 'not-run', detail: 'It imports xlink.xsd from the web' };

  let fault: string | undefined;
  try {
    fault = await faultOf(testCase);
  } catch (error) {
    if (!(error instanceof ApplyXsltError)) throw error;
    fault = `is refused: ${error.message}`;
    // An instance cannot be judged without its schema.
    if (testCase.instance !== undefined && !testCase.isHinted && error.code !== 'document-malformed')
      return { status: 'failed', detail: fault };
  }
  return (fault === undefined) === testCase.isValid
    ? { status: 'passed' }
    : { status: 'failed', detail: fault ?? 'is taken for valid' };
}

export function* cases(folder: string, names: string[]): Iterable<Case> {
  for (const testCase of xsdCases(folder)) {
    const { name, set, schemas, instance } = testCase;
    if (names.length > 0 && !names.some((wanted) => name.includes(wanted))) continue;
    yield { name, set, run: () => verdictOf(testCase), describe: () => [...schemas, instance].join('\n') };
  }
}
