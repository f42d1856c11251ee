// The XSLT 1.0 suites of Xalan and libxslt. A case is a stylesheet beside a source and a result of the same name.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformFiles } from '../support/file-transform.js';
import { decodeResult, treeDifference } from '../support/result-tree.js';
import type { Case, Verdict } from './verdict.js';

/** The folders of stylesheets and of expected results. */
const LAYOUTS = [
  ['xalan/conf', 'xalan/conf-gold'],
  ['libxslt', 'libxslt'],
];

function parametersIn(file: string) {
  const lines = existsSync(file) ? readFileSync(file, 'utf8').matchAll(/^(\w+)=(.*)$/gm) : [];
  return Object.fromEntries([...lines].map(([, name, value]) => [name, value]));
}

async function verdictOf(stem: string, expected: string): Promise<Verdict> {
  const detail = await transformFiles(`${stem}.xsl`, `${stem}.xml`, parametersIn(`${stem}.param`)).then(
    ({ text, method, encoding }) =>
      treeDifference(text, decodeResult(readFileSync(expected), encoding), method),
    String,
  );
  return { status: detail === undefined ? 'passed' : 'failed', detail };
}

export function* cases(folder: string, names: string[]): Generator<Case> {
  for (const [inputs, results] of LAYOUTS) {
    for (const file of readdirSync(join(folder, inputs), { recursive: true, encoding: 'utf8' }).sort()) {
      const name = file.replaceAll('\\', '/').replace(/\.xsl$/, '');
      const [stem, expected] = [join(folder, inputs, name), join(folder, results, `${name}.out`)];
      if (!file.endsWith('.xsl') || !existsSync(`${stem}.xml`) || !existsSync(expected)) continue;
      if (names.length > 0 && !names.some((part) => name.includes(part))) continue;
      yield {
        name,
        set: dirname(name),
        run: () => verdictOf(stem, expected),
        describe: () => `${stem}.xsl\n${expected}`,
      };
    }
  }
}
