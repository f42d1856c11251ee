// The one XML file that is attached to a PDF (ISO 32000-1 §7.11.4), as in Factur-X, ZUGFeRD and Order-X.

import { ApplyXsltError } from '../../errors.js';
import { looksLikeXml } from '../../xml/decode.js';
import { damagedPdf, type UnpackingLimit, unreadable } from '../faults.js';
import { followCrossReferences, scanForObjects } from './cross-references.js';
import { StreamDecoder } from './filters.js';
import { PdfObjects } from './objects.js';
import { type Dictionary, type PdfValue, Stream } from './syntax.js';

/** The names that the standards give the document itself. Other attachments only accompany it. */
const STANDARD_NAME = /^(factur-x|zugferd-invoice|xrechnung|order-x)\.xml$/i;

const MAX_NAMED = 10;
const MAX_NAME_LENGTH = 80;

export interface Attachment {
  name: string;
  bytes: Buffer;
}

interface Candidate {
  name: string;
  stream: Stream;
}

/** §7.9.2.2. It is shown to people, so it keeps only printable characters, and no folder. */
function fileNameOf(written: PdfValue): string {
  if (!Buffer.isBuffer(written)) return '(unnamed)';
  const marked = { feff: 'utf-16be', fffe: 'utf-16le', efbb: 'utf-8' }[written.toString('hex', 0, 2)];
  const text = marked === undefined ? written.toString('latin1') : new TextDecoder(marked).decode(written);
  return text
    .slice(-MAX_NAME_LENGTH)
    .replace(/^.*[/\\]/s, '')
    .replace(/\p{C}/gu, '');
}

/** The nodes of a tree whose branches are in Kids, each once. */
function nodesOf(objects: PdfObjects, top: PdfValue): Set<PdfValue> {
  const found = new Set([top]);
  for (const node of found) for (const kid of objects.list(node, 'Kids')) found.add(objects.resolve(kid));
  return found;
}

/** In the catalog's tree of names, among its associated files, and pinned to its pages. */
function candidatesIn(objects: PdfObjects, catalog: PdfValue): Candidate[] {
  const listed = [...nodesOf(objects, objects.get(catalog, 'Names', 'EmbeddedFiles'))]
    .flatMap((node) => objects.list(node, 'Names'))
    .concat(objects.list(catalog, 'AF'));
  const pinned = [...nodesOf(objects, objects.get(catalog, 'Pages'))]
    .flatMap((page) => objects.list(page, 'Annots'))
    .map((annotation) => objects.get(annotation, 'FS'));

  const candidates = new Map<Stream, Candidate>();
  for (const file of listed.concat(pinned)) {
    const stream = objects.get(file, 'EF', 'F') ?? objects.get(file, 'EF', 'UF');
    if (!(stream instanceof Stream) || candidates.has(stream)) continue;
    candidates.set(stream, { name: fileNameOf(objects.get(file, 'UF') ?? objects.get(file, 'F')), stream });
  }
  return [...candidates.values()];
}

function namesOf(files: { name: string }[]): string {
  const names = files.slice(0, MAX_NAMED).map(({ name }) => name);
  return names.join(', ') + (files.length > MAX_NAMED ? ` and ${files.length - MAX_NAMED} more` : '');
}

/** Those that could be the document: by a standard's name, or else by their extension, or else by their bytes. */
function likeliest(objects: PdfObjects, all: Candidate[]): Attachment[] {
  const open = ({ name, stream }: Candidate): Attachment => ({ name, bytes: objects.dataOf(stream) });
  for (const pattern of [STANDARD_NAME, /\.xml$/i]) {
    const named = all.filter(({ name }) => pattern.test(name));
    if (named.length > 0) return named.map(open);
  }
  return all.map(open).filter(({ bytes }) => looksLikeXml(bytes));
}

interface Contents {
  isEncrypted: boolean;
  all: Candidate[];
  likely: Attachment[];
}

function contentsOf(objects: PdfObjects, locate: (objects: PdfObjects) => Dictionary): Contents {
  const trailer = locate(objects);
  if (trailer.get('Encrypt') !== undefined) return { isEncrypted: true, all: [], likely: [] };
  const catalog = objects.get(trailer, 'Root');
  if (!(catalog instanceof Map)) throw damagedPdf('it has no catalog');
  const all = candidatesIn(objects, catalog);
  return { isEncrypted: false, all, likely: likeliest(objects, all) };
}

/** An update is added at the end, so a file that is cut after an earlier end marker would pass for its old version. */
function isCutShort(pdf: Buffer): boolean {
  const end = pdf.lastIndexOf('%%EOF');
  return end < 0 || pdf.includes(' obj', end) || pdf.includes('xref', end);
}

function read(pdf: Buffer, limit: UnpackingLimit): Contents {
  const objects = (): PdfObjects => new PdfObjects(pdf, new StreamDecoder(limit));
  try {
    return contentsOf(objects(), followCrossReferences);
  } catch (error) {
    if (!(error instanceof ApplyXsltError) || error.code !== 'document-malformed') throw error;
    return contentsOf(objects(), scanForObjects);
  }
}

export function attachedXml(file: Buffer, limit: UnpackingLimit): Attachment {
  // Offsets count from the header.
  const pdf = file.subarray(file.indexOf('%PDF-'));
  if (isCutShort(pdf))
    throw unreadable('The PDF is cut short: its end is missing. Download or send it again.');

  const { isEncrypted, all, likely } = read(pdf, limit);
  if (isEncrypted)
    throw unreadable(
      'The PDF is encrypted, so its attachments cannot be read. Ask for one without a password.',
    );
  if (likely.length === 0) {
    const others = all.length === 0 ? '' : ` It has only ${namesOf(all)}.`;
    throw unreadable(`The PDF has no XML attached, as an e-invoice in Factur-X or ZUGFeRD would.${others}`);
  }
  if (likely.some(({ bytes }) => !bytes.equals(likely[0].bytes))) {
    throw unreadable(
      `The PDF has several XML attachments that could be the document: ${namesOf(likely)}. Send the right one alone.`,
    );
  }
  return likely[0];
}
