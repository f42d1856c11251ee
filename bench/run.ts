// `npm run bench`. docs/performance.md explains the method and the options.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { missingForLoad } from './contenders/load.js';
import { parseOptions, type SectionName } from './options.js';
import { writeSection } from './report/docs.js';
import { Findings, targetTable } from './report/findings.js';
import { browser } from './sections/browser.js';
import { cached, cachedSite } from './sections/cached.js';
import { command } from './sections/command.js';
import { compile } from './sections/compile.js';
import { engine } from './sections/engine.js';
import { growth } from './sections/growth.js';
import { http, httpSingle } from './sections/http.js';
import { pdf } from './sections/pdf.js';
import { pdfSpeed } from './sections/pdf-speed.js';
import { proxy } from './sections/proxy.js';
import { saxon } from './sections/saxon.js';
import { scale } from './sections/scale.js';
import { scenarios } from './sections/scenarios.js';
import { narrowed, type Section } from './sections/section.js';
import { xsd } from './sections/xsd.js';
import { xslt30 } from './sections/xslt30.js';
import { xslt30Growth } from './sections/xslt30-growth.js';
import { validation } from './sections/validation.js';
import { ownWorkloads, suiteIn } from './site.js';
import { referenceName } from './verify.js';

const sections: Record<SectionName, Section> = {
  xslt30,
  'xslt30-growth': xslt30Growth,
  validation,
  xsd,
  pdf,
  'pdf-speed': pdfSpeed,
  scenarios,
  engine,
  http,
  'http-single': httpSingle,
  proxy,
  cached,
  'cached-site': cachedSite,
  scale,
  growth,
  saxon,
  compile,
  command,
  browser,
};

function refuse(message: string): never {
  console.error(`error: ${message}`);
  process.exit(1);
}

// Exiting runs the handlers that stop child processes and remove the temporary folder.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

const options = parseOptions();
const { suite, cases } = options;
if (suite !== undefined && !existsSync(join(suite, 'cases.json'))) refuse(`${suite} has no cases.json.`);
if (referenceName !== 'xsltproc') console.error(`xsltproc is absent: ${referenceName} checks the results.`);

const offered = new Set<string>();
function isChosen(name: string): boolean {
  offered.add(name);
  return cases?.includes(name) ?? true;
}
const allGroups = suite === undefined ? [ownWorkloads()] : [ownWorkloads(), suiteIn(suite)];
const groups = narrowed(allGroups, ({ name }) => isChosen(name));

const targets: string[][] = [];
for (const name of options.sections) {
  const { title, usesServer, measure } = sections[name];
  console.log(`\n## ${title}\n`);
  const missing = usesServer && missingForLoad();
  if (missing) {
    console.log(`Skipped: it needs ${missing}.`);
    continue;
  }
  const findings = new Findings();
  await measure({ options, groups, isChosen, findings });
  console.log(`\n${findings.toMarkdown()}`);
  targets.push(...findings.targets);
  if (findings.hasFault) process.exitCode = 1;
  if (options.write) await writeSection(name, title, findings, options);
}
if (targets.length > 0) console.log(`\n## Targets\n\n${targetTable(targets)}`);

const unknown = cases?.filter((name) => !offered.has(name)) ?? [];
if (unknown.length > 0)
  refuse(`no case is named ${unknown.join(' or ')}. There are: ${[...offered].join(', ')}.`);
