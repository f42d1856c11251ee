// The temporary folder that holds every case, and that the servers serve.

import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { feed, orders, sitemap } from './workloads/documents.js';

/** Paths are absolute. */
export interface Case {
  name: string;
  source: string;
  stylesheet: string;
  expected?: string;
  /** For a validation: an XSD, and the Schematron that `stylesheet` was made from. */
  schemas?: string[];
  /** The processor whose result counts, for a later XSLT than xsltproc knows. */
  reference?: 'saxon-he' | 'saxonjs';
  sourceBytes: number;
}

export interface CaseGroup {
  name: string;
  cases: Case[];
}

export const site = mkdtempSync(join(tmpdir(), 'applyxslt-bench-'));
process.on('exit', () => rmSync(site, { recursive: true, force: true }));

export const urlPathOf = (file: string): string => encodeURI(`/${relative(site, file)}`);

export function addFile(name: string, content: string | Buffer): string {
  const file = join(site, name);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
  return file;
}

export function caseOf(name: string, source: string, stylesheet: string): Case {
  return { name, source, stylesheet, sourceBytes: statSync(source).size };
}

export function workload(name: string, source: string, stylesheet = name): Case {
  const text = readFileSync(join(import.meta.dirname, 'workloads', `${stylesheet}.xsl`));
  return caseOf(name, addFile(`own/${name}.xml`, source), addFile(`own/${name}.xsl`, text));
}

export const OWN_WORKLOADS = 'our workloads';

export function ownWorkloads(): CaseGroup {
  const cases = [
    workload('feed', feed(50)),
    workload('sitemap', sitemap(1000)),
    workload('report', orders(200_000)),
    workload('large', orders(2_000_000)),
  ];
  return { name: OWN_WORKLOADS, cases };
}

/** Copies the folder file by file, so that the copy can be removed even if the original is read-only. */
export function addFolder(copyName: string, folder: string): void {
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const file = join(folder, name);
    if (statSync(file).isFile()) addFile(join(copyName, name), readFileSync(file));
  }
}

export function suiteIn(folder: string): CaseGroup {
  addFolder('suite', folder);
  const listed: Omit<Case, 'sourceBytes'>[] = JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8'));
  const copyOf = (name: string): string => join(site, 'suite', name);
  const cases = listed.map(({ name, source, stylesheet, expected }) => ({
    ...caseOf(name, copyOf(source), copyOf(stylesheet)),
    expected: expected && copyOf(expected),
  }));
  return { name: basename(resolve(folder)), cases };
}
