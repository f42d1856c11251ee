import { OURS } from '../contenders/contender.js';
import { ourLaterEngine, type Runner, saxonHe } from '../contenders/engines.js';
import { checkedBySaxon, ownLaterCases, realCase } from '../later-cases.js';
import { available, Race } from '../race.js';
import { duration, figure, ratio, size } from '../report/numbers.js';
import { addFile, type Case, caseOf } from '../site.js';
import { invoice } from '../workloads/invoice.js';
import {
  diamondModules,
  laterIdioms,
  laterStylesheet,
  lookaheadIdioms,
  TEMPORARY_TREES,
} from '../workloads/later-growth.js';
import { addGrowthTable } from './growth.js';
import type { Context, Section } from './section.js';

const LINES = [100, 1000, 10_000];
/** Both are past the size at which data outgrows the collector's young generation, which costs a step of its own. */
const ITEMS = [100_000, 1_000_000];
const HIGHEST_EXPONENT = 1.3;
const IMPORT_DEPTHS = [3, 9];
const TREES = [100_000, 1_000_000];

/** In a new process, since the peak is that of its whole life. */
async function peakMemory(runner: Runner, benchCase: Case): Promise<number> {
  try {
    await runner.load(benchCase);
    return runner.peakMemory();
  } finally {
    await runner.stop();
  }
}

async function measureInvoices({ options, isChosen, findings }: Context): Promise<void> {
  if (!isChosen('invoice-lines')) return;
  const official =
    options.checkouts === undefined ? undefined : await realCase('en16931-ubl', options.checkouts);
  const { name, stylesheet } = official ?? ownLaterCases()[1];
  const cases = LINES.map((lines) =>
    checkedBySaxon(caseOf(`${lines} lines`, addFile(`own/invoice-${lines}.xml`, invoice(lines)), stylesheet)),
  );
  const race = new Race(
    [ourLaterEngine(options.clock), saxonHe(options.clock)],
    { count: 3, seconds: 0.2 },
    options,
    findings,
  );
  const results = await race.run(cases);
  const rows: string[][] = [];
  const growths = new Map<string, number[]>();
  // A heap of fixed size would hide what the JVM needs.
  for (const runner of available([ourLaterEngine('wall'), saxonHe('wall', false)], options, findings)) {
    const times = cases.map((benchCase) => results.get(benchCase)?.get(runner.name) ?? NaN);
    const peaks: number[] = [];
    for (const benchCase of cases) peaks.push(await peakMemory(runner, benchCase));
    const growth = [times, peaks].map((series) => series.at(-1)! / series[0]);
    growths.set(runner.name, growth);
    rows.push([`${runner.name}, time`, ...times.map(duration), ratio(growth[0])]);
    rows.push([`${runner.name}, peak memory`, ...peaks.map(size), ratio(growth[1])]);
  }
  findings.table([`Invoices (${name})`, ...LINES.map((lines) => `${figure(lines)} lines`), 'Growth'], rows);
  ['time', 'memory'].forEach((what, index) => {
    const relative = growths.get(OURS)![index] / (growths.get('Saxon-HE')?.[index] ?? NaN);
    findings.target(`Growth of ${what} ÷ Saxon-HE's`, relative, { atMost: 1 });
  });
}

async function measureImports({ options, isChosen, findings }: Context): Promise<void> {
  if (!isChosen('import-depth')) return;
  const times: number[] = [];
  for (const depth of IMPORT_DEPTHS) {
    const [main] = Object.entries(diamondModules(depth)).map(([name, text]) =>
      addFile(`growth/depth-${depth}/${name}`, text),
    );
    // The first compilation of a new process, as a command or a new worker does it. The best of a few counts.
    let best = Infinity;
    for (let round = 0; round < 3; round++) {
      const runner = ourLaterEngine(options.clock);
      try {
        best = Math.min(best, await runner.timeCompiling(main, 0));
      } finally {
        await runner.stop();
      }
    }
    times.push(best);
  }
  findings.table(
    ['Imports', ...IMPORT_DEPTHS.map((depth) => `Depth ${depth}`)],
    [['Compiling', ...times.map(duration)]],
  );
  findings.target('Time to compile at import depth 9 ÷ depth 3', times[1] / times[0], { atMost: 1.5 });
}

function idiomCases(name: string, counts: number[]): Case[] {
  const stylesheet = addFile(`growth/${name}.xsl`, laterStylesheet(laterIdioms[name]));
  return counts.map((count) => {
    const source = addFile(`growth/n-${count}.xml`, `<n>${count}</n>`);
    const expected = addFile(`growth/${name}-${count}.txt`, expectedOf(name, count));
    return { ...caseOf(`${name} of ${count}`, source, stylesheet), expected };
  });
}

/** Worked out here, since the peers take quadratic time for several of these. The counts are even. */
function expectedOf(name: string, count: number): string {
  if (name in lookaheadIdioms) return '1'.repeat(count);
  if (name === 'grouping') return '2'.repeat(count / 2);
  if (name === 'distinct-values') return `${count / 2 + 1}`;
  if (name === 'indexed-join') return `1${'2'.repeat(count - 2)}1`;
  return name === TEMPORARY_TREES ? '3'.repeat(count) : `${count}`;
}

export const xslt30Growth: Section = {
  title: 'The xslt30 engine: growth of time and memory',
  usesServer: true,
  async measure(context) {
    const { options, isChosen, findings } = context;
    await measureInvoices(context);
    await measureImports(context);
    const names = Object.keys(laterIdioms).filter(isChosen);
    const idioms = names
      .filter((name) => name !== TEMPORARY_TREES)
      .map((name) => [name, idiomCases(name, ITEMS)] as const);
    await addGrowthTable(ourLaterEngine(options.clock), new Map(idioms), ITEMS, context, HIGHEST_EXPONENT);
    if (!names.includes(TEMPORARY_TREES)) return;
    const trees = idiomCases(TEMPORARY_TREES, TREES);
    await addGrowthTable(ourLaterEngine(options.clock), new Map([[TEMPORARY_TREES, trees]]), TREES, context);
    const runner = ourLaterEngine('wall');
    const [few, many] = [await peakMemory(runner, trees[0]), await peakMemory(runner, trees[1])];
    findings.note(
      `Peak memory is ${size(few)} for ${figure(TREES[0])} temporary trees, and ${size(many)} for ${figure(TREES[1])}.`,
    );
    findings.target('Growth of memory with ten times the temporary trees', many / few, { atMost: 1.25 });
  },
};
