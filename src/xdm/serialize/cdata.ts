import { replaceEach } from '../../xml/replace.js';
import { needsReference, reference } from './characters.js';
import type { EncodedOutput } from './encoded-output.js';

const UNUSUAL = /[^\t\n\x20-\x7e]/gu;

/** A whole text node in CDATA sections, with references between them for what a section cannot hold (§5.1.5). */
export function writeCdata(text: string, destination: EncodedOutput): void {
  let start = 0;
  for (const { 0: character, index } of text.matchAll(UNUSUAL)) {
    const codePoint = character.codePointAt(0)!;
    if (character !== '\r' && !needsReference(codePoint) && destination.encoding.canEncode(codePoint))
      continue;
    writeSection(text.slice(start, index), destination);
    destination.markup(reference(codePoint));
    start = index + character.length;
  }
  writeSection(text.slice(start), destination);
}

function writeSection(text: string, { writer, verbatim }: EncodedOutput): void {
  if (text === '') return;
  writer.string(`<![CDATA[${replaceEach(text, /]]>/g, ']]]]><![CDATA[>')}]]>`, verbatim);
}
