// What an author needs to see of a run: where it failed, and what it said on the way.

import type { ErrorDetails, Place } from '../../errors.js';
import type { Payload } from '../../resources/gate.js';
import type { RequestRecord } from '../../transform/request.js';
import { decodeHeadToUtf8, decodeXmlToUtf8, withKnownEncoding } from '../../xml/decode.js';
import type { Exchange } from '../exchange.js';
import { describePlace } from '../response/error-page.js';
import { type Content, type Html, markup } from '../response/html.js';
import { listing } from '../response/listing.js';
import type { Problem } from '../response/problem.js';
import { findFile, namesInFolder } from '../site/files.js';
import { referenceTo } from '../transform.js';

const CONTEXT_LINES = 4;
const MAX_NOTES = 200;

/** As far as it can be read: bad bytes become U+FFFD. */
export function readableText({ bytes, charset }: Payload): string {
  return decodeHeadToUtf8(withKnownEncoding({ uri: '', bytes, charset })).toString();
}

/** The offending line among its neighbours, then the templates that were running. `texts` are in no file. */
export async function explainFailure(
  exchange: Exchange,
  problem: Problem,
  texts = new Map<string | undefined, string>(),
): Promise<Content> {
  const { file, line, excerpt, templateStack = [], stack } = problem;
  const linesByFile = new Map<string | undefined, string[] | undefined>();
  for (const [name, text] of texts) if (text !== '') linesByFile.set(name, text.split(/\r\n?|\n/));
  for (const place of [problem, ...templateStack]) {
    if (!linesByFile.has(place.file)) linesByFile.set(place.file, await linesOf(exchange, place));
  }

  const lines = linesByFile.get(file);
  const bareExcerpt = excerpt && markup`<pre>${excerpt}</pre>`;
  const code = lines && line ? around(lines, line, problem) : bareExcerpt;

  const frames = withoutRepeats(templateStack).map(({ frame, count }) => {
    const text = linesByFile.get(frame.file)?.[(frame.line ?? 0) - 1];
    return markup`<li><b>${frame.template}</b>${count > 1 && ` × ${count}`} ${placeOf(frame)}
${text && listing([text], frame.line, { column: frame.column })}</li>`;
  });

  const place = describePlace(problem);
  return [
    (place || code) && markup`<figure class="card"><figcaption>${place}</figcaption>${code}</figure>`,
    frames.length > 0 && markup`<h2>Templates, innermost first</h2><ol class="frames">${frames}</ol>`,
    problem.code === 'internal' && markup`<h2>Stack</h2><pre>${stack}</pre>`,
  ];
}

function around(lines: string[], line: number, place: Place): Html {
  const first = Math.max(1, line - CONTEXT_LINES);
  return listing(lines.slice(first - 1, line + CONTEXT_LINES), first, place);
}

async function linesOf({ service, client }: Exchange, details: ErrorDetails): Promise<string[] | undefined> {
  const { site } = service;
  const { file, line, excerpt } = details;
  if (file === undefined || line === undefined) return undefined;
  // An upstream's document may have come from a POST, or differ the next time.
  if (excerpt !== undefined && !findFile(site, file, 'root')) return undefined;
  try {
    const content = await site.readerFor(client).read(site.resolve(file), 'text');
    if (content === undefined) return undefined;
    const text = decodeXmlToUtf8(content).toString();
    return text.split(/\r\n?|\n/);
  } catch {
    // Its encoding may be the very fault.
    return undefined;
  }
}

/** A recursion fills the stack with one frame. */
function withoutRepeats<Frame extends Place>(frames: Frame[]): { frame: Frame; count: number }[] {
  const runs: { frame: Frame; count: number }[] = [];
  for (const frame of frames) {
    const last = runs.at(-1);
    if (last && describePlace(last.frame) === describePlace(frame)) last.count++;
    else runs.push({ frame, count: 1 });
  }
  return runs;
}

function placeOf(place: Place): Html {
  return markup`<span class="place">${describePlace(place)}</span>`;
}

/** What there is to open in a folder that has no index file. */
export function listFolder(exchange: Exchange): Content {
  const folder = referenceTo(exchange.path).replace(/\/?$/, '/');
  const links = namesInFolder(exchange, exchange.path).map((name) => {
    const href = folder + name.replace(/[^/]+/, encodeURIComponent);
    return markup`<li><a href="${href}">${name}</a></li>`;
  });
  return links.length > 0 && markup`<h2>In this folder</h2><ul>${links}</ul>`;
}

/** The run's xsl:message output and its warnings. */
export function listNotes(record: RequestRecord | undefined): Content {
  if (record === undefined) return undefined;
  const warnings = record.warnings.map((warning) => ({ ...warning, text: warning.message }));
  return [noteList('Messages', record.messages), noteList('Warnings', warnings)];
}

function noteList(title: string, notes: readonly (Place & { text: string })[] = []): Content {
  if (notes.length === 0) return undefined;
  const items = notes.slice(0, MAX_NOTES).map((note) => markup`<li>${note.text} ${placeOf(note)}</li>`);
  if (notes.length > MAX_NOTES) items.push(markup`<li>and ${notes.length - MAX_NOTES} more</li>`);
  return markup`<h2>${title}</h2><ul class="notes ${title.toLowerCase()}">${items}</ul>`;
}
