// What the cases of both catalogs have in common.

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { withTrees } from '#dist/xml/tree.js';
import type { Case } from '../verdict.js';
import { expectsError, judge, type Outcome } from './assertions.js';
import { type Entry, selectedCases, type TestCase } from './catalog.js';
import { isForOurVersion, unmetDependency } from './dependencies.js';

export interface Driver {
  /** Whether the case is left out of every count. */
  isForeign(testCase: TestCase): boolean;
  outcomeOf(testCase: TestCase): Outcome;
}

function outline({ name, attributes, text, children, baseUri }: Entry): string {
  const shown = Object.entries(attributes).map(([key, value]) =>
    key === 'file' ? ` ${new URL(value!, baseUri).pathname}` : ` ${key}="${value}"`,
  );
  const content = children.length > 0 ? `{ ${children.map(outline).join('; ')} }` : text.trim();
  return `${name}${shown.join('')} ${content}`.trim();
}

export function* catalogCases(folder: string, names: string[], driver: Driver): Generator<Case> {
  for (const testCase of selectedCases(pathToFileURL(join(folder, 'catalog.xml')).href, names)) {
    if (!isForOurVersion(testCase) || driver.isForeign(testCase)) continue;
    const { name, set, entry, environment } = testCase;
    const [assertion] = entry.first('result')!.children;
    const unmet = unmetDependency(testCase);
    yield {
      name,
      set,
      expectsError: expectsError(assertion),
      run: () =>
        unmet === undefined
          ? withTrees(() => judge(assertion, driver.outcomeOf(testCase)))
          : { status: 'not-run', detail: `Depends on ${unmet}` },
      describe: () => [...environment, entry.first('test')!, assertion].map(outline).join('\n'),
    };
  }
}
