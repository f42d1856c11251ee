// Writes the figures into docs/. Each section has its own markers and chart, so separate runs can write them.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { join, resolve } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { findChromium } from '../../test/support/browser.js';
import { projectRoot } from '../../test/support/processes.js';
import { SAXON_JAR } from '../contenders/engines.js';
import type { Options, PeerName, SectionName } from '../options.js';
import { outputOf } from '../processes.js';
import { referenceName } from '../verify.js';
import { chartSvg } from './chart.js';
import type { Findings } from './findings.js';
import { tableOfMeans } from './means.js';

const SUMMARY_PAGE = join(projectRoot, 'docs/performance.md');
const CASES_PAGE = join(projectRoot, 'docs/performance-cases.md');

const packageVersion = (name: string): string =>
  createRequire(import.meta.url)(`${name}/package.json`).version;
const versionIn = (output = ''): string | undefined => /\d+(\.\d+)+/.exec(output)?.[0];

function versionBeside(file: string): string | undefined {
  const manifest = resolve(file, '../package.json');
  return existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')).version : undefined;
}

const versions: Record<PeerName, (options: Options) => [string, string | undefined]> = {
  baseline: ({ baseline }) => ['the baseline applyxslt', versionBeside(join(baseline!, 'dist'))],
  xsltc: () => ['JDK', versionIn(outputOf('java', '-version'))],
  xerces: () => ['JDK', versionIn(outputOf('java', '-version'))],
  'saxon-he': () => [
    'Saxon-HE',
    /HE ([\d.]+)/.exec(outputOf('java', '-cp', SAXON_JAR, 'net.sf.saxon.Version') ?? '')?.[1],
  ],
  saxonjs: () => ['SaxonJS', packageVersion('saxon-js')],
  nginx: () => ['nginx', versionIn(outputOf('nginx', '-v'))],
  fastify: () => ['Fastify', packageVersion('fastify')],
  chromium: () => ['Chromium', /Chrom\w+ ([\d.]+)/.exec(outputOf(findChromium()!, '--version') ?? '')?.[1]],
  polyfill: () => ['xslt-polyfill', versionBeside(process.env.XSLT_POLYFILL!)],
};

/** What each section's results are compared with, where that is not the usual reference. */
const references: Partial<Record<SectionName, string>> = {
  xslt30: 'Saxon',
  'xslt30-growth': 'Saxon',
  validation: 'Saxon-HE',
  scenarios: 'Saxon-HE',
  xsd: 'the known verdicts',
  pdf: 'Apache FOP',
  'pdf-speed': 'Apache FOP',
  proxy: "the upstream's bytes",
};

function conditions(name: SectionName, { peers }: Findings, options: Options): string {
  const { time, clock } = options;
  const hardware = `${availableParallelism()} cores of ${cpus()[0].model.trim()} with ${Math.round(totalmem() / 2 ** 30)} GiB`;
  const installed = [...new Set(peers)]
    .map((peer) => versions[peer](options))
    .filter(([, version]) => version !== undefined);
  const software = [type(), `Node ${process.versions.node}`, ...installed.map((pair) => pair.join(' '))];
  const flags = [time !== 1 && `\`--time ${time}\``, clock !== 'wall' && `\`--clock ${clock}\``].filter(
    Boolean,
  );
  const departures = flags.length > 0 ? ` Run with ${flags.join(' and ')}.` : '';
  return `Measured on ${hardware}: ${software.join(', ')}. Results checked against ${references[name] ?? referenceName}.${departures}`;
}

/** Replaces what is between the markers of this name, or else adds it at the end. Gives the new page. */
async function writePart(file: string, name: string, parts: string[]): Promise<string> {
  const page = readFileSync(file, 'utf8');
  const [opening, closing] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const start = page.indexOf(opening);
  const before = start < 0 ? `${page}\n` : page.slice(0, start);
  const after = start < 0 ? closing : page.slice(page.indexOf(closing));
  const options = { ...(await resolveConfig(file)), filepath: file };
  const written = await format([before + opening, ...parts, after].join('\n\n'), options);
  writeFileSync(file, written);
  return written;
}

export async function writeSection(
  name: SectionName,
  title: string,
  findings: Findings,
  options: Options,
): Promise<void> {
  const parts = [`## ${title}`, conditions(name, findings, options)];
  if (findings.chart !== undefined) {
    const file = `performance-${name}.svg`;
    writeFileSync(join(projectRoot, 'docs', file), chartSvg(findings.chart));
    parts.push(`![${findings.chart.title}](${file})`);
  }
  const cases = await writePart(CASES_PAGE, name, [...parts, findings.toMarkdown()]);
  await writePart(SUMMARY_PAGE, 'means', [tableOfMeans(cases)]);
}
