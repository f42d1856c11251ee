import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Case, CaseResult } from './verdict.js';
import { printXsdFigures } from './xsd-figures.js';

interface Suite {
  /** A file or folder that shows the suite to be there. */
  mark: string;
  load(): Promise<{ cases(folder: string, names: string[]): Iterable<Case> }>;
  /** The cases that another processor passes, where the folder has a list of them. */
  peer?: { name: string; cases(folder: string): string[] };
  printMore?(results: CaseResult[]): void;
}

const contentOf = (file: string) => (existsSync(file) ? readFileSync(file, 'utf8') : '');

function passedByLibxslt(folder: string) {
  const listed: { name: string; libxsltAgrees: boolean }[] = ['xalan', 'libxslt'].flatMap((suite) =>
    JSON.parse(contentOf(join(folder, suite, 'cases.json')) || '[]'),
  );
  return listed.filter(({ libxsltAgrees }) => libxsltAgrees).map(({ name }) => name);
}

export const SUITES: Record<string, Suite> = {
  xslt1: {
    mark: 'xalan/conf',
    load: () => import('./xslt1.js'),
    peer: { name: 'libxslt', cases: passedByLibxslt },
  },
  schematron: { mark: 'schematron-conformance', load: () => import('./schematron.js') },
  xsd: { mark: 'xsd.tar.gz', load: () => import('./xsd.js'), printMore: printXsdFigures },
  qt3: { mark: 'qt3/catalog.xml', load: () => import('./w3c/qt3.js') },
  xslt30: {
    mark: 'xslt30/catalog.xml',
    load: () => import('./w3c/xslt30.js'),
    peer: {
      name: 'Saxon-HE',
      cases: (folder) => contentOf(join(folder, 'xslt30/saxon-he.txt')).split(/\s+/),
    },
  },
};
