import { Fop, missingForFop } from '../../test/support/fop/fop.js';
import { nodeCommand, Runner } from '../contenders/engines.js';
import { duration, ratio } from '../report/numbers.js';
import { addFile, caseOf } from '../site.js';
import { GROWING_FO } from '../workloads/fo-growth.js';
import type { FoSet } from '../workloads/fo-sets.js';
import { chosenSets, ourPdf } from './pdf.js';
import { type Cost, measureQuadrupling } from './quadrupling.js';
import type { Context, Section } from './section.js';

/** A round formats so many different invoices, so that no cache sees only one. */
const INVOICES = 25;
/** The JVM is still compiling for the first several. */
const ROUNDS = 16;

function ownCpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** The CPU of each whole process for one invoice, in its best round. */
async function race(set: FoSet, fop: Fop, rounds: number): Promise<[ours: number, fops: number]> {
  const step = Math.ceil(set.documents.length / INVOICES);
  const documents = set.documents.filter((_, index) => index % step === 0);
  let [ours, fops] = [Infinity, Infinity];
  for (let round = 0; round < rounds; round++) {
    const fopStart = fop.cpuSeconds;
    for (const { fo, base } of documents) await fop.format(fo, base, set.configuration);
    fops = Math.min(fops, (fop.cpuSeconds - fopStart) / documents.length);

    const start = ownCpuSeconds();
    for (const document of documents) await ourPdf(document, set);
    ours = Math.min(ours, (ownCpuSeconds() - start) / documents.length);
  }
  return [ours, fops];
}

async function measureInvoices(context: Context): Promise<void> {
  const { options, findings } = context;
  const missing = missingForFop();
  if (missing !== undefined) return findings.note(`The invoices are skipped: they need ${missing}.`);
  const fop = new Fop(true);
  const rows: string[][] = [];
  for await (const [name, set] of chosenSets(['xrechnung', 'ksef'], context)) {
    const [ours, fops] = await race(set, fop, Math.ceil(ROUNDS * options.time));
    rows.push([name, duration(ours), duration(fops), ratio(ours / fops)]);
    findings.target(`${name}: CPU × FOP's`, ours / fops, { atMost: 1 });
  }
  fop.stop();
  findings.table(['CPU for one invoice, warm', 'applyxslt', 'FOP', "× FOP's"], rows);
}

/** In a process of its own, so that its peak of memory is this case's. */
async function costOf(name: string, count: number): Promise<Cost> {
  const source = addFile(`fo/${name}.fo`, GROWING_FO[name].make(count));
  const runner = new Runner('applyxslt', nodeCommand('pdf.ts'), 'cpu', { first: 0, each: 0 });
  await runner.load(caseOf(name, source, source));
  const cost: Cost = [await runner.time(0.1), runner.peakMemory()];
  await runner.stop();
  return cost;
}

export const pdfSpeed: Section = {
  title: 'PDF: from XSL-FO to bytes',
  async measure(context) {
    await measureInvoices(context);
    await measureQuadrupling(GROWING_FO, costOf, context);
  },
};
