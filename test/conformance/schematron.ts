// The tests of Schematron/schematron-conformance, and the unit tests of the EN 16931 and Peppol rules.

import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ApplyXsltError, compileSchema, type Schema, select } from '#dist/library/index.js';
import type { Case, Verdict } from './verdict.js';

/** Each folder of unit tests, with the schema that they are for. */
const RULE_SETS: [folder: string, subfolders: RegExp, schema: string][] = [
  ['eInvoicing-EN16931/test', /UBL$/, '../ubl/schematron/EN16931-UBL-validation.sch'],
  ['eInvoicing-EN16931/test', /^cii$/, '../cii/schematron/EN16931-CII-validation.sch'],
  ['peppol-bis-invoice-3/rules', /^unit-UBL/, 'sch/PEPPOL-EN16931-UBL.sch'],
  ['peppol-bis-invoice-3/rules', /^unit-CII/, 'sch/PEPPOL-EN16931-CII.sch'],
];

const verdictOf = (faults: string[]): Verdict =>
  faults.length === 0 ? { status: 'passed' } : { status: 'failed', detail: faults.join('; ') };

const xmlFiles = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.xml'))
    .sort();

const valueIn = (xml: string, expression: string) => select(xml, `normalize-space(${expression})`).text;

/** The elements at a path of local names from the root element, each as a document. */
function at(xml: string, path: string) {
  const elements = `/*/${path.replace(/\w+/g, "*[local-name() = '$&']")}`;
  const length = Number(valueIn(xml, `count(${elements})`));
  return Array.from({ length }, (_, index) => select(xml, `(${elements})[${index + 1}]`).text);
}

const rootOf = (file: string) => select(readFileSync(file), '/*').text;

async function languageTest(file: string): Promise<Verdict> {
  const test = rootOf(file);
  const expected = valueIn(test, '/*/@expect') || 'valid';
  const files = new Map(
    at(test, 'documents/*').map((holder) => [
      `file:///${valueIn(holder, '/*/@filename')}`,
      at(holder, '*')[0],
    ]),
  );
  const [source] = files.keys();
  const options = {
    baseUrl: new URL('file:///'),
    resolver: (url: URL) => files.get(url.href),
    phase: valueIn(test, '/*/*/@phase'),
  };
  const faults: string[] = [];
  for (const element of at(test, 'schemas/*')) {
    const needsXslt2 = valueIn(test, '/*/@features').includes('xslt2');
    for (const binding of valueIn(element, '/*/@queryBinding')
      ? ['']
      : needsXslt2
        ? ['xslt2']
        : ['xslt', 'xslt2', 'xslt3']) {
      const text = binding === '' ? element : element.replace(/^<[\w:]+/, `$& queryBinding="${binding}"`);
      let outcome = 'error';
      try {
        const schema = await compileSchema(text, options);
        outcome = (await schema.validate(new URL(source))).valid ? 'valid' : 'invalid';
        const svrl = (await schema.report(new URL(source), 'svrl')).text;
        for (const expectation of at(test, 'expectations/expectation').map((node) =>
          valueIn(node, '/*/@test'),
        ))
          if (select(svrl, expectation).text !== 'true') faults.push(`${binding}: not ${expectation}`);
      } catch (error) {
        if (!(error instanceof ApplyXsltError)) throw error;
      }
      if (outcome !== expected) faults.push(`${binding}: ${outcome}, not ${expected}`);
    }
  }
  return verdictOf(faults);
}

/** A test names rules that must pass, and rules that must fire as errors or warnings, perhaps so many times. */
async function unitTest(test: string, schema: Schema): Promise<Verdict> {
  const { findings } = await schema.validate(at(test, '*').at(-1)!);
  const faults = findings.filter(({ rule }) => rule === undefined).map(({ message }) => message);
  for (const expectation of at(test, 'assert/*')) {
    const [kind, id, times] = ['local-name(*)', '.', '*/@number'].map((path) => valueIn(expectation, path));
    if (!['success', 'error', 'warning'].includes(kind)) continue;
    const fired = findings.filter(({ rule }) => rule === id);
    const count = kind === 'success' ? 0 : Number(times || Math.max(1, fired.length));
    if (fired.length !== count) faults.push(`${id} fires ${fired.length} times, not ${count}`);
    else if (fired.some(({ severity }) => severity !== kind)) faults.push(`${id} is no ${kind}`);
  }
  return verdictOf(faults);
}

function* allCases(folder: string): Generator<Case> {
  const language = join(folder, 'schematron-conformance/src/main/resources/tests');
  for (const name of xmlFiles(language)) {
    const file = join(language, name);
    yield {
      name: basename(name, '.xml'),
      set: dirname(name),
      run: () => languageTest(file),
      describe: () => file,
    };
  }
  for (const [tests, subfolders, schemaPath] of RULE_SETS) {
    let schema: Promise<Schema> | undefined;
    const compiled = () => (schema ??= compileSchema(pathToFileURL(join(folder, tests, schemaPath))));
    for (const name of xmlFiles(join(folder, tests)).filter((path) => subfolders.test(dirname(path)))) {
      const file = join(folder, tests, name);
      for (const [index, test] of at(rootOf(file), 'test').entries()) {
        const run = async () => unitTest(test, await compiled());
        yield {
          name: `${name.replace(/\.xml$/, '')}/${index + 1}`,
          set: dirname(name),
          run,
          describe: () => file,
        };
      }
    }
  }
}

export function* cases(folder: string, names: string[]): Generator<Case> {
  for (const testCase of allCases(folder))
    if (names.length === 0 || names.some((part) => testCase.set === part || testCase.name.includes(part)))
      yield testCase;
}
