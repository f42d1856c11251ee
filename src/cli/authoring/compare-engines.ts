// `check --compare-engines`: each document that needs XSLT 2.0 or 3.0, on saxon and on xslt30.

import { buffer } from 'node:stream/consumers';
import type { Xslt2And3Engine } from '../../engines/engine.js';
import { RequestRecord } from '../../transform/request.js';
import { decodeText } from '../../xml/decode.js';
import type { ResultType } from '../../xml/serialize/output.js';
import { indented } from './diagnostics.js';
import { isXmlFile, type OfflineSite, type SiteFile, type SiteFlags, withSite } from './offline-site.js';
import { firstDifference } from './result-difference.js';

/** A document is run again while that takes less than this in all, so that both engines are timed warm. */
const TIMING_BUDGET_MS = 300;
const MAX_RUNS = 10;

interface Success {
  record: RequestRecord;
  bytes: Uint8Array;
  type: ResultType;
}

type Trial = Success | { record: RequestRecord; failure: string };

/** Gives nothing for a file that is sent as it is. */
async function trialOf(
  site: OfflineSite,
  file: SiteFile,
  engine: Xslt2And3Engine,
): Promise<Trial | undefined> {
  const record = new RequestRecord();
  try {
    const result = await site.render(file, record, engine);
    if (result === undefined) return undefined;
    const bytes = result.body instanceof Uint8Array ? result.body : await buffer(result.body!);
    return { record, bytes, type: result.type! };
  } catch (error) {
    return { record, failure: site.diagnostics(new RequestRecord(), error) };
  }
}

const runTimeOf = ({ timings }: RequestRecord): number => (timings.parse ?? 0) + (timings.transform ?? 0);

async function bestTime(
  site: OfflineSite,
  file: SiteFile,
  engine: Xslt2And3Engine,
  first: RequestRecord,
): Promise<number> {
  const times = [runTimeOf(first)];
  while (times.length < MAX_RUNS && times.reduce((sum, time) => sum + time) < TIMING_BUDGET_MS) {
    const again = await trialOf(site, file, engine);
    if (again === undefined || 'failure' in again) break;
    times.push(runTimeOf(again.record));
  }
  return Math.min(...times);
}

/** Nothing if they say the same. */
function differenceOf(saxon: Success, xslt30: Success): string | undefined {
  const [one, other] = [saxon, xslt30].map(({ type }) => `${type.mediaType}; charset=${type.encoding}`);
  const textOf = ({ bytes, type }: Success): string => decodeText({ uri: '', bytes, charset: type.encoding });
  const found =
    one === other
      ? firstDifference(textOf(saxon), textOf(xslt30), saxon.type.method)
      : { where: 'Content-Type', saxon: one, xslt30: other };
  return (
    found && `The first difference is at ${found.where}\nsaxon:  ${found.saxon}\nxslt30: ${found.xslt30}\n`
  );
}

const speeds = (saxon: number, xslt30: number): string =>
  `saxon ${saxon.toFixed(1)} ms, xslt30 ${xslt30.toFixed(1)} ms, speed-up ${(saxon / xslt30).toFixed(1)}`;

/** Gives the exit code. Documents run one at a time, so that none slows another. */
export function compareEngines(flags: SiteFlags): Promise<number> {
  return withSite({ ...flags, workers: '1' }, async (site) => {
    const counts = { same: 0, DIFF: 0, FAIL: 0 };
    const totals = { saxon: 0, xslt30: 0 };
    const tell = (
      status: keyof typeof counts,
      { name }: SiteFile,
      { stylesheets }: RequestRecord,
      facts: string,
      detail = '',
    ): void => {
      counts[status]++;
      const steps = stylesheets.map((stylesheet) => ` -> ${stylesheet}`).join('');
      process.stdout.write(
        `${status.padEnd(6)}/${name}${steps}${facts && ` (${facts})`}\n${indented(detail)}`,
      );
    };
    for (const file of site.files()) {
      const xslt30 = (await isXmlFile(file)) ? await trialOf(site, file, 'xslt30') : undefined;
      if (xslt30 === undefined || (!('failure' in xslt30) && !xslt30.record.engines.includes('xslt30')))
        continue;
      const saxon = (await trialOf(site, file, 'saxon'))!;
      if ('failure' in saxon || 'failure' in xslt30) {
        const faults = Object.entries({ saxon, xslt30 }).map(([engine, trial]) =>
          'failure' in trial ? `On ${engine}: ${trial.failure}` : `On ${engine}: it is transformed.\n`,
        );
        tell('FAIL', file, xslt30.record, '', faults.join(''));
        continue;
      }
      const saxonTime = await bestTime(site, file, 'saxon', saxon.record);
      const xslt30Time = await bestTime(site, file, 'xslt30', xslt30.record);
      totals.saxon += saxonTime;
      totals.xslt30 += xslt30Time;
      const isIdentical = Buffer.compare(saxon.bytes, xslt30.bytes) === 0;
      const difference = differenceOf(saxon, xslt30);
      const likeness =
        difference !== undefined ? '' : isIdentical ? 'the same bytes; ' : 'other spelling or spacing; ';
      tell(
        difference === undefined ? 'same' : 'DIFF',
        file,
        xslt30.record,
        likeness + speeds(saxonTime, xslt30Time),
        difference,
      );
    }
    if (counts.same + counts.DIFF + counts.FAIL === 0)
      process.stdout.write('No document of the site needs XSLT 2.0 or 3.0.\n');
    const timing = totals.xslt30 > 0 ? ` (${speeds(totals.saxon, totals.xslt30)})` : '';
    process.stdout.write(
      `${counts.same} the same, ${counts.DIFF} different, ${counts.FAIL} failed${timing}\n`,
    );
    return counts.DIFF + counts.FAIL === 0 ? 0 : 1;
  });
}
