import { BASELINE } from '../contenders/contender.js';
import { FileOrigin, NginxProxy, OurProxy } from '../contenders/proxies.js';
import { Race } from '../race.js';
import { Comparison } from '../report/comparison.js';
import { addFile, type Case, caseOf } from '../site.js';
import { narrowed, type Section } from './section.js';

function passedOn(name: string, bytes: number): Case {
  const file = addFile(`proxied/${name}.bin`, Buffer.alloc(bytes, 'Passed on as it is. '));
  return { ...caseOf(name, file, file), expected: file };
}

export const proxy: Section = {
  title: 'The proxy: server CPU for each response that is passed on',
  usesServer: true,
  async measure({ options, isChosen, findings }) {
    const upstream = new FileOrigin();
    if (upstream.missing) return findings.note(`Skipped: it needs ${upstream.missing}.`);

    const cases = [passedOn('proxy-2kB', 2000), passedOn('proxy-1MiB', 2 ** 20)];
    const groups = narrowed([{ name: 'files', cases }], ({ name }) => isChosen(name));
    const entrants = [new OurProxy(upstream), new NginxProxy(upstream)];
    if (options.baseline !== undefined) entrants.push(new OurProxy(upstream, options.baseline));

    const race = new Race(entrants, { count: 5, seconds: 0.25 }, options, findings);
    const comparison = await Comparison.of(race, groups);
    await upstream.stop();
    comparison.addTables(findings);

    if (options.baseline === undefined) return;
    for (const benchCase of groups.flatMap((group) => group.cases)) {
      const cost = 1 / comparison.speed(benchCase, BASELINE);
      findings.target(`CPU × the baseline's, ${benchCase.name}`, cost, { atMost: 1.2 });
    }
  },
};
