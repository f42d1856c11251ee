import { clarkName } from '../../../xml/names.js';
import { isXsl } from '../../../xml/outline.js';
import type { Expression } from '../../../xpath1/parse/syntax.js';
import type { ElementReader } from './element-reader.js';
import type { Instruction } from './model.js';
import { attributesOfElement, resultInstructions } from './vocabulary.js';

const ATTRIBUTES = [...attributesOfElement.get('output')!, 'append'];

/** Gives nothing unless the instruction writes another result. */
export function readResultDocument(
  reader: ElementReader,
  readBody: () => Instruction[],
): Instruction | undefined {
  const { origin, element, inherited } = reader;
  const dialect = resultInstructions.get(clarkName(element.name.uri, element.name.local));
  if (dialect === undefined) return undefined;
  // XSLT 1.1's xsl:document has an href, and that of XSLT 2.0 is another instruction.
  if (isXsl(element) && (inherited.browserRules || reader.optional('href') === undefined)) return undefined;
  const hrefs = [
    dialect === 'document' ? undefined : reader.optionalExpression('select'),
    reader.optionalValueTemplate('file'),
    reader.optionalValueTemplate('href'),
  ].filter((href) => href !== undefined);
  const attributes = ATTRIBUTES.flatMap<[string, Expression]>((name) => {
    const value = reader.optionalValueTemplate(name);
    return value === undefined ? [] : [[name, value]];
  });
  return { kind: 'document', origin, dialect, hrefs, attributes, body: readBody() };
}
