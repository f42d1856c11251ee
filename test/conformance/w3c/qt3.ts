// The cases for XPath 3.1 without schemas in the W3C's QT3 suite.

import { join } from 'node:path';
import type { Item } from '#dist/xdm/items.js';
import { once, type Outcome } from './assertions.js';
import { catalogCases } from './cases.js';
import type { TestCase } from './catalog.js';
import { hasDependency } from './dependencies.js';
import { Environment, sourceResource, withOurCollations } from './environment.js';
import { Evaluator } from './expressions.js';
import { serialized } from './serializing.js';

const SCHEMA_FEATURES = ['schemaImport', 'schemaValidation', 'typedData'];

function isForeign(testCase: TestCase) {
  return (
    testCase.environment.some(({ name }) => name === 'schema') ||
    SCHEMA_FEATURES.some((feature) => hasDependency(testCase, feature))
  );
}

function evaluatorFor(testCase: TestCase, environment: Environment) {
  const formats = environment.all('decimal-format').map((format) => {
    const { name, ...symbols } = format.attributes;
    return [name === undefined ? '' : format.expand(name), symbols] as const;
  });
  const base = environment.all('static-base-uri')[0]?.attributes.uri ?? testCase.entry.baseUri;
  const collation = environment.all('collation').find((entry) => entry.flag('default'))?.attributes.uri;
  return new Evaluator(environment, new Map(formats), {
    baseUri: base === '#UNDEFINED' ? undefined : base,
    defaultCollation: collation && withOurCollations(collation),
    isBackwardsCompatible: hasDependency(testCase, 'xpath-1.0-compatibility'),
  });
}

function outcomeOf(testCase: TestCase): Outcome {
  const environment = new Environment(testCase.environment);
  const evaluator = evaluatorFor(testCase, environment);
  const variables = evaluator.valuesOf(environment.all('param'));
  let item: Item | undefined = environment
    .all('context-item')
    .flatMap((entry) => evaluator.valueOf(entry))[0];
  for (const source of environment.all('source')) {
    const { role } = source.attributes;
    if (role === undefined) continue;
    const document = environment.parse(sourceResource(source));
    evaluator.run.addDocument(document);
    if (role === '.') item = document.root;
    else variables.set(source.expand(role.slice(1)), [document.root]);
  }
  const test = testCase.entry.first('test')!;
  const items = once(() => evaluator.evaluate(test.bytes().toString(), test, item, variables));
  return {
    items,
    serialized: once(() => serialized(items())),
    evaluate: (expression, assertion) =>
      evaluator.evaluate(
        expression,
        assertion,
        items().length === 1 ? items()[0] : undefined,
        new Map([['result', items()]]),
      ),
  };
}

export const cases = (folder: string, names: string[]) =>
  catalogCases(join(folder, 'qt3'), names, { isForeign, outcomeOf });
