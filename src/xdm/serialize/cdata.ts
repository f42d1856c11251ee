import { needsReference, reference } from './characters.js';
import type { EncodedOutput } from './encoded-output.js';

const UNUSUAL = /([^\t\n\x20-\x7e])/u;

/** A whole text node in CDATA sections, with references between them for what a section cannot hold (§5.1.5). */
export function writeCdata(text: string, destination: EncodedOutput): void {
  let section = '';
  const flush = (): void => {
    if (section === '') return;
    destination.writer.string(
      `<![CDATA[${section.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`,
      destination.verbatim,
    );
    section = '';
  };
  text.split(UNUSUAL).forEach((piece, index) => {
    const codePoint = piece.codePointAt(0)!;
    const isUsual = index % 2 === 0;
    if (
      isUsual ||
      (piece !== '\r' && !needsReference(codePoint) && destination.encoding.canEncode(codePoint))
    ) {
      section += piece;
      return;
    }
    flush();
    destination.markup(reference(codePoint));
  });
  flush();
}
