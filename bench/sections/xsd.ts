import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ourValidator, type Runner, xerces } from '../contenders/engines.js';
import { available, Race } from '../race.js';
import { Comparison } from '../report/comparison.js';
import { duration } from '../report/numbers.js';
import { addFile, type Case, caseOf } from '../site.js';
import { verify } from '../verify.js';
import { invoice } from '../workloads/invoice.js';
import { GROWING } from '../workloads/xsd-growth.js';
import { type Cost, measureQuadrupling } from './quadrupling.js';
import type { Context, Section } from './section.js';
import { CII, EN16931, UBL, UBL_EXAMPLE } from './validation.js';

const LARGE_BYTES = 50_000_000;

const CASES: Record<string, [grammar: string, source: (read: (name: string) => string) => string]> = {
  'xsd-ubl': [UBL[0], (read) => read(UBL_EXAMPLE)],
  'xsd-cii': [CII[0], (read) => read('cii/examples/CII_example1.xml')],
  'xsd-ubl-large': [UBL[0], () => invoice(Math.ceil((LARGE_BYTES * 1000) / invoice(1000).length))],
};

function validCase(name: string, grammar: string, source: string): Case {
  const expected = addFile('xsd/valid.txt', 'fired: ');
  return { ...caseOf(name, addFile(`xsd/${name}.xml`, source), grammar), schemas: [grammar], expected };
}

function invoiceCases({ options: { checkouts = '' }, isChosen, findings }: Context): Case[] {
  const read = (file: string): string => readFileSync(join(checkouts, EN16931, file), 'utf8');
  return Object.keys(CASES)
    .filter(isChosen)
    .flatMap((name) => {
      const [grammar, make] = CASES[name];
      if (existsSync(join(checkouts, grammar))) return validCase(name, join(checkouts, grammar), make(read));
      findings.note(`${name} is skipped: it needs --checkouts with its files.`);
      return [];
    });
}

function entrants({ options }: Context): Runner[] {
  const runners = [ourValidator(options.clock), xerces(options.clock)];
  for (const runner of runners) runner.warming = { first: 0, each: 4 };
  return runners;
}

async function measureVerdicts(cases: Case[], context: Context): Promise<void> {
  const { options, findings } = context;
  const race = new Race(entrants(context), { count: 3, seconds: 0.5 }, options, findings);
  const comparison = await Comparison.of(race, [{ name: 'valid invoices', cases }]);
  comparison.addTables(findings);
  findings.target('Speed × Xerces, lowest', comparison.summary(cases, 'Xerces').lowest, { atLeast: 2 });
}

async function measureCompiling(cases: Case[], context: Context): Promise<void> {
  const { options, findings } = context;
  const grammars = new Map(cases.toReversed().map(({ name, stylesheet }) => [stylesheet, name]));
  const runners = available(entrants(context), options, findings);
  const rows: string[][] = [];
  for (const [grammar, name] of grammars) {
    const times: number[] = [];
    for (const runner of runners) {
      await runner.timeCompiling(grammar, 2 * options.time);
      times.push(await runner.timeCompiling(grammar, options.time));
    }
    rows.push([name, ...times.map(duration)]);
  }
  await Promise.all(runners.map((runner) => runner.stop()));
  findings.table(['Compiling the schema, warm', ...runners.map(({ name }) => name)], rows);
}

/** In a process of its own, so that its peak of memory is this case's. */
async function costOf(name: string, count: number, { options, findings }: Context): Promise<Cost> {
  const [schema, source] = GROWING[name].make(count);
  const benchCase = validCase(name, addFile(`xsd/${name}.xsd`, schema), source);
  const runner = ourValidator(options.clock);
  await verify(benchCase, await runner.load(benchCase), runner, findings);
  let best = Infinity;
  for (let round = 0; round < 3; round++) best = Math.min(best, await runner.time(0.7 * options.time));
  const cost: Cost = [best, runner.peakMemory()];
  await runner.stop();
  return cost;
}

export const xsd: Section = {
  title: 'XSD: from bytes to a verdict',
  async measure(context) {
    const cases = invoiceCases(context);
    if (cases.length > 0) {
      await measureVerdicts(cases, context);
      await measureCompiling(cases, context);
    }
    await measureQuadrupling(GROWING, costOf, context);
  },
};
