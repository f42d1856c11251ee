import { finished } from 'node:stream/promises';
import { RequestRecord } from '../../transform/request.js';
import { indented } from './diagnostics.js';
import { isXmlFile, type OfflineSite, type SiteFile, type SiteFlags, withSite } from './offline-site.js';
import { lineOfProcessorUse } from './processor-uses.js';
import { ProgressBar } from './progress-bar.js';

interface Verdict {
  file: SiteFile;
  record: RequestRecord;
  status: 'ok' | 'as-is' | 'FAIL';
  mediaType?: string;
  error?: unknown;
}

async function verdictOn(site: OfflineSite, file: SiteFile): Promise<Verdict> {
  const record = new RequestRecord();
  try {
    const result = await site.render(file, record);
    if (result === undefined) return { file, record, status: 'as-is' };
    if (!(result.body instanceof Uint8Array)) await finished(result.body!.resume());
    const status = record.validation?.verdict?.valid === false ? 'FAIL' : 'ok';
    return { file, record, status, mediaType: result.type!.mediaType };
  } catch (error) {
    return { file, record, status: 'FAIL', error };
  }
}

async function verdictsOn(site: OfflineSite, allFiles: SiteFile[]): Promise<Verdict[]> {
  const files: SiteFile[] = [];
  for (const file of allFiles) if (await isXmlFile(file)) files.push(file);
  const bar = new ProgressBar(files.length);
  const verdicts: Verdict[] = [];
  // What another file reads is judged by that reading: an external entity need not be a document.
  const parts = new Set<string | undefined>();
  await site.inParallel(files, async (file, index) => {
    verdicts[index] = await verdictOn(site, file);
    if (verdicts[index].status === 'as-is') return;
    for (const path of verdicts[index].record.dependencies()) parts.add(site.fileAt(path));
    bar.advance();
  });
  const untouched = verdicts.filter(({ status }) => status === 'as-is');
  await site.inParallel(untouched, async (verdict) => {
    const record = new RequestRecord();
    if (!parts.has(verdict.file.path)) verdict.error = await site.faultIn(verdict.file, record);
    verdict.record.validation = record.validation;
    if (verdict.error !== undefined) verdict.status = 'FAIL';
    bar.advance();
  });
  bar.erase();
  return verdicts;
}

function verdictText(site: OfflineSite, { file, record, status, mediaType, error }: Verdict): string {
  const verdict = record.validation?.verdict;
  const facts = [
    verdict && (verdict.valid ? 'valid' : 'not valid'),
    ...record.engines,
    record.reason === 'route' && 'by a route',
    mediaType,
  ].filter(Boolean);
  const stylesheets = record.stylesheets.map((stylesheet) => ` -> ${stylesheet}`).join('');
  const headline = `${status.padEnd(6)}/${file.name}${stylesheets}${facts.length > 0 ? ` (${facts.join(', ')})` : ''}`;
  const isUnstyledFault = status === 'FAIL' && record.stylesheets.length === 0 && !record.validation;
  const hint = isUnstyledFault
    ? `If this file is not a page, leave it out with --exclude /${file.name}\n`
    : '';
  return `${headline}\n${indented(site.diagnostics(record, error) + hint)}`;
}

async function nameProcessorUses(files: SiteFile[], isMended: boolean): Promise<void> {
  const advice = isMended
    ? 'Its pages get the script that defines it.'
    : 'Browsers are withdrawing it. Give serve or build the flag --xsltprocessor, which defines it again.';
  for (const file of files) {
    const line = await lineOfProcessorUse(file);
    if (line === undefined) continue;
    const status = isMended ? 'ok' : 'WARN';
    process.stdout.write(
      `${status.padEnd(6)}/${file.name} uses XSLTProcessor (line ${line})\n${indented(advice)}\n`,
    );
  }
}

/** Gives the exit code. */
export function checkSite(flags: SiteFlags): Promise<number> {
  return withSite(flags, async (site, { xsltProcessor }) => {
    const counts = { ok: 0, 'as-is': 0, FAIL: 0 };
    const files = site.files();
    const verdicts = await verdictsOn(site, files);
    for (const verdict of verdicts) {
      // A stylesheet is XML too, but nobody wonders what becomes of it.
      if (verdict.status === 'as-is' && /\.xslt?$/i.test(verdict.file.name)) continue;
      counts[verdict.status]++;
      process.stdout.write(verdictText(site, verdict));
    }
    const textOf = (error: unknown): string => site.diagnostics(new RequestRecord(), error);
    const told = new Set(verdicts.map(({ error }) => textOf(error)));
    for (const text of (await site.faultsInConfiguredStylesheets()).map(textOf)) {
      if (told.has(text)) continue;
      counts.FAIL++;
      process.stdout.write(`FAIL  a stylesheet or schema that the configuration names\n${indented(text)}`);
    }
    await nameProcessorUses(files, xsltProcessor);
    process.stdout.write(
      `${counts.ok} transformed, ${counts['as-is']} sent as they are, ${counts.FAIL} failed\n`,
    );
    return counts.FAIL === 0 ? 0 : 1;
  });
}
