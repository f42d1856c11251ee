import { OURS } from '../contenders/contender.js';
import { ourEngine } from '../contenders/engines.js';
import { Race } from '../race.js';
import { duration, figure, ratio } from '../report/numbers.js';
import { addFile, caseOf } from '../site.js';
import { flatList } from '../workloads/documents.js';
import { growthIdioms, textStylesheet } from '../workloads/growth.js';
import type { Section } from './section.js';

const ITEMS = [1000, 10_000];

/** Linear growth has 1 and quadratic 2. Sorting, at these sizes, has about 1.13. */
const HIGHEST_EXPONENT = 1.4;

export const growth: Section = {
  title: 'Growth: time against the number of siblings',
  async measure({ options, isChosen, findings }) {
    const sources = ITEMS.map((items) => addFile(`growth/${items}.xml`, flatList(items)));
    const names = Object.keys(growthIdioms).filter(isChosen);
    if (names.length === 0) return;
    const pairs = names.map((name) => {
      const stylesheet = addFile(`growth/${name}.xsl`, textStylesheet(growthIdioms[name]));
      return sources.map((source, index) => caseOf(`${name} of ${ITEMS[index]}`, source, stylesheet));
    });
    const race = new Race([ourEngine(options.clock)], { count: 3, seconds: 0.05 }, options, findings);
    const results = await race.run(pairs.flat());

    const times = pairs.map((pair) => pair.map((benchCase) => results.get(benchCase)?.get(OURS) ?? NaN));
    const exponents = times.map(([few, many]) => Math.log(many / few) / Math.log(ITEMS[1] / ITEMS[0]));
    findings.table(
      ['Idiom', ...ITEMS.map((items) => `${figure(items)} items`), 'Exponent'],
      names.map((name, index) => [name, ...times[index].map(duration), ratio(exponents[index])]),
    );
    findings.target('Highest exponent of growth', Math.max(...exponents), { atMost: HIGHEST_EXPONENT });
  },
};
