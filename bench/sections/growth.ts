import { OURS } from '../contenders/contender.js';
import { ourEngine, type Runner } from '../contenders/engines.js';
import { Race } from '../race.js';
import { duration, figure, ratio } from '../report/numbers.js';
import { addFile, type Case, caseOf } from '../site.js';
import { flatList } from '../workloads/documents.js';
import { growthIdioms, textStylesheet } from '../workloads/growth.js';
import type { Context, Section } from './section.js';

const ITEMS = [1000, 10_000];

/** Linear growth has 1 and quadratic 2. Sorting, at these sizes, has about 1.13. */
const HIGHEST_EXPONENT = 1.4;

/** Each idiom has a case for each of the two numbers of items. */
export async function addGrowthTable(
  runner: Runner,
  idioms: Map<string, Case[]>,
  counts: number[],
  { options, findings }: Context,
  highestExponent = HIGHEST_EXPONENT,
): Promise<void> {
  if (idioms.size === 0) return;
  const results = await new Race([runner], { count: 3, seconds: 0.05 }, options, findings).run(
    [...idioms.values()].flat(),
  );
  const times = Array.from(idioms.values(), (pair) =>
    pair.map((benchCase) => results.get(benchCase)?.get(OURS) ?? NaN),
  );
  const exponents = times.map(([few, many]) => Math.log(many / few) / Math.log(counts[1] / counts[0]));
  findings.table(
    ['Idiom', ...counts.map((items) => `${figure(items)} items`), 'Exponent'],
    Array.from(idioms.keys(), (name, index) => [
      name,
      ...times[index].map(duration),
      ratio(exponents[index]),
    ]),
  );
  findings.target('Highest exponent of growth', Math.max(...exponents), { atMost: highestExponent });
}

export const growth: Section = {
  title: 'Growth: time against the number of siblings',
  async measure(context) {
    const sources = ITEMS.map((items) => addFile(`growth/${items}.xml`, flatList(items)));
    const idioms = Object.keys(growthIdioms)
      .filter(context.isChosen)
      .map((name) => {
        const stylesheet = addFile(`growth/${name}.xsl`, textStylesheet(growthIdioms[name]));
        return [
          name,
          sources.map((source, index) => caseOf(`${name} of ${ITEMS[index]}`, source, stylesheet)),
        ] as const;
      });
    await addGrowthTable(ourEngine(context.options.clock), new Map(idioms), ITEMS, context);
  },
};
