import { existsSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { renderPdf } from '#dist/library/pdf.js';
import { compare, type Comparison, faultsOf, MIN_SAME_LINES } from '../../test/support/fop/comparison.js';
import { Fop, missingForFop } from '../../test/support/fop/fop.js';
import { pagesOf } from '../../test/support/fop/words.js';
import { ABSENT } from '../report/numbers.js';
import { FO_SOURCES, type FoDocument, folderOfFo, type FoSet, foSet } from '../workloads/fo-sets.js';
import type { Context, Section } from './section.js';

const RATCHET = new URL('../workloads/fop-differences.txt', import.meta.url);

/** Samples name images on the web, which must not be fetched. */
function readLocal(url: URL): Buffer | undefined {
  return url.protocol === 'file:' && url.host === '' && existsSync(url) ? readFileSync(url) : undefined;
}

export async function ourPdf({ fo, base }: FoDocument, { fonts }: FoSet): Promise<Uint8Array> {
  const options = {
    baseUrl: pathToFileURL(`${base}/`),
    resolver: readLocal,
    fonts: fonts === undefined ? [] : [fonts],
  };
  return (await renderPdf(fo, options)).bytes;
}

/** The chosen sets that can be had, by their names. */
export async function* chosenSets(
  names: string[],
  { options, isChosen, findings }: Context,
): AsyncGenerator<[string, FoSet]> {
  if (options.fo !== undefined) yield ['folder', await folderOfFo(options.fo)];
  for (const name of names.filter(isChosen)) {
    const set = await foSet(name, options.checkouts);
    if (set !== undefined) yield [name, set];
    else if (options.fo === undefined)
      findings.note(`${name} is skipped: it needs --checkouts with its files.`);
  }
}

interface Outcome {
  comparison?: Comparison;
  faults: string[];
}

/** The two have other hyphenation patterns, so it is turned off. */
async function outcomeOf(original: FoDocument, set: FoSet, fop: Fop): Promise<Outcome> {
  const fo = original.fo.replace(/(hyphenate\s*=\s*["'])true/g, '$1false');
  const [fops, ours] = await Promise.allSettled([
    fop.format(fo, original.base, set.configuration),
    ourPdf({ ...original, fo }, set),
  ]);
  if (fops.status === 'rejected') return { faults: [] };
  if (ours.status === 'rejected')
    return { faults: [`refused: ${(ours.reason as Error).message.slice(0, 100)}`] };
  const comparison = compare(fo, pagesOf(ours.value), pagesOf(fops.value));
  return { comparison, faults: faultsOf(comparison) };
}

function rowOf(name: string, outcomes: Outcome[]): string[] {
  const compared = outcomes.flatMap(({ comparison }) => comparison ?? []);
  const total = (count: (comparison: Comparison) => number): number =>
    compared.reduce((sum, one) => sum + count(one), 0);
  const lines = total((one) => one.lines);
  return [
    name,
    `${outcomes.filter(({ comparison, faults }) => comparison && faults.length === 0).length} of ${outcomes.length}`,
    `${total((one) => one.pages)} / ${total((one) => one.fopPages)}`,
    lines === 0 ? ABSENT : `${((100 * total((one) => one.sameLines)) / lines).toFixed(1)}%`,
    String(total((one) => one.lost.length)),
    String(total((one) => one.repeated.length)),
    String(total((one) => one.offPage + one.overlapping)),
  ];
}

export const pdf: Section = {
  title: "PDF: our pages against Apache FOP's",
  async measure(context) {
    const { findings } = context;
    const missing = missingForFop();
    if (missing !== undefined) return findings.note(`Skipped: it needs ${missing}.`);
    const known = new Set(readFileSync(RATCHET, 'utf8').split('\n'));
    const fop = new Fop();
    const rows: string[][] = [];

    for await (const [name, set] of chosenSets(Object.keys(FO_SOURCES), context)) {
      const outcomes: Outcome[] = [];
      for (const document of set.documents) {
        const id = `${name}/${document.name}`;
        const outcome = known.has(`${id} (FOP never ends)`)
          ? { faults: [] }
          : await outcomeOf(document, set, fop);
        const differs = outcome.faults.length > 0;
        if (differs && !known.has(id)) findings.failed({ name: 'applyxslt' }, id, outcome.faults.join('; '));
        if (!differs && known.has(id))
          findings.failed({ name: 'fop-differences.txt' }, id, 'It no longer differs.');
        if (differs || outcome.comparison !== undefined) outcomes.push(outcome);
      }
      rows.push(rowOf(name, outcomes));
      const failures = set.documents.length - outcomes.length;
      if (failures > 0) findings.note(`FOP makes no PDF of ${failures} more of ${name}.`);
    }
    fop.stop();

    findings.table(
      [
        'Documents',
        'Agree',
        "Pages / FOP's",
        'Same lines',
        'Words lost',
        'Repeated',
        'Off the page or overlapping',
      ],
      rows,
    );
    findings.note(
      `A document agrees if it loses, repeats and misplaces no word, has FOP's count of pages within one or 3%, and has ${100 * MIN_SAME_LINES}% of its lines. \`bench/workloads/fop-differences.txt\` gives the reason for each other.`,
    );
  },
};
