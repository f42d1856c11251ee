import { finished } from 'node:stream/promises';
import { Report } from '../../transform/request.js';
import { isXmlFile, type OfflineSite, type SiteFile, type SiteFlags, withSite } from './offline-site.js';

interface Verdict {
  file: SiteFile;
  report: Report;
  status: 'ok' | 'as-is' | 'FAIL';
  mediaType?: string;
  error?: unknown;
}

async function verdictOn(site: OfflineSite, file: SiteFile): Promise<Verdict> {
  const report = new Report();
  try {
    const result = await site.render(file, report);
    if (result === undefined) return { file, report, status: 'as-is' };
    if (!(result.body instanceof Uint8Array)) await finished(result.body!.resume());
    return { file, report, status: 'ok', mediaType: result.type!.mediaType };
  } catch (error) {
    return { file, report, status: 'FAIL', error };
  }
}

function verdictText(site: OfflineSite, { file, report, status, mediaType, error }: Verdict): string {
  // A stylesheet is XML too, but nobody wonders what becomes of it.
  if (status === 'as-is' && /\.xslt?$/i.test(file.name)) return '';
  const facts = [...report.engines, report.reason === 'route' && 'by a route', mediaType].filter(Boolean);
  const stylesheets = report.stylesheets.map((stylesheet) => ` -> ${stylesheet}`).join('');
  const headline = `${status.padEnd(6)}/${file.name}${stylesheets}${facts.length > 0 ? ` (${facts.join(', ')})` : ''}`;
  return `${headline}\n${site.diagnostics(report, error).replace(/^(?=.)/gm, '      ')}`;
}

/** Gives the exit code. */
export function checkSite(flags: SiteFlags): Promise<number> {
  return withSite(flags, async (site) => {
    const counts = { ok: 0, 'as-is': 0, FAIL: 0 };
    // Verdicts are printed in the order of the files, whichever is done first.
    const waiting = new Map<number, Verdict>();
    let next = 0;
    await site.inParallel(site.files().filter(isXmlFile), async (file, index) => {
      waiting.set(index, await verdictOn(site, file));
      for (let verdict; (verdict = waiting.get(next)); waiting.delete(next++)) {
        const text = verdictText(site, verdict);
        if (text !== '') counts[verdict.status]++;
        process.stdout.write(text);
      }
    });
    process.stdout.write(
      `${counts.ok} transformed, ${counts['as-is']} sent as they are, ${counts.FAIL} failed\n`,
    );
    return counts.FAIL === 0 ? 0 : 1;
  });
}
