// How a generated stylesheet tells what it finds. Each record of its result ends with a processing instruction:
//
//   <?MARK 12 37 @id?>   entry 12 of the table fired at the attribute `id` of the document's 37th element
//
// A message that must be computed comes before its instruction, as SVRL. A rule that checks a node writes a space.
// In a traced run the same words are sent as messages, which no error can hold back, after one for each text.

import type { OutlineElement, OutlineNode } from '../../xml/outline.js';
import type { Attributes } from '../observations.js';

/** The target of the instructions. It is random, so that no copied node can pass for one. */
export const MARK_PARAMETER = 'applyxslt.mark';
/** Whether to write a record for each pattern and each rule that fires. */
export const HEADINGS_PARAMETER = 'applyxslt.headings';
export const TRACE_PARAMETER = 'applyxslt.trace';
export const SOURCE = 'applyxslt.source';

/** Templates that take the number of an `entry`: for an assertion, with its `content`, and for a rule. */
export const RECORD = 'applyxslt.record';
export const FIRED = 'applyxslt.fired';
const ADDRESS = 'applyxslt.address';

type Xsl = (local: string, attributes?: Attributes, ...children: OutlineNode[]) => OutlineElement;

/** The last step of an address, by a test of the node. */
const STEPS = {
  'self::* or not(..)': undefined,
  'self::text()': "concat('text()[', count(preceding-sibling::text()) + 1, ']')",
  'self::comment()': "concat('comment()[', count(preceding-sibling::comment()) + 1, ']')",
  'self::processing-instruction()':
    "concat('processing-instruction()[', count(preceding-sibling::processing-instruction()) + 1, ']')",
  'true()': "concat('@', name())",
};

/** A node of another document gets no address. */
function addressTemplate(xsl: Xsl): OutlineElement {
  const steps = Object.entries(STEPS).map(([test, select]) =>
    xsl(
      'when',
      { test },
      ...(select === undefined ? [] : [xsl('value-of', { select: `concat(' ', ${select})` })]),
    ),
  );
  const address = xsl(
    'if',
    { test: `count(ancestor-or-self::node()[last()] | $${SOURCE}) = 1` },
    xsl('text', {}, ' 0'),
    xsl('for-each', { select: 'ancestor-or-self::*[1]' }, xsl('number', { level: 'any', count: '*' })),
    xsl('choose', {}, ...steps),
  );
  return xsl('template', { name: ADDRESS }, address);
}

export function recordDeclarations(xsl: Xsl): OutlineElement[] {
  const entry = xsl('value-of', { select: '$entry' });
  const address = xsl('call-template', { name: ADDRESS });
  const instruction = (...words: OutlineElement[]): OutlineElement =>
    xsl('processing-instruction', { name: `{$${MARK_PARAMETER}}` }, ...words);
  const message = (rest: string, ...words: OutlineElement[]): OutlineElement =>
    xsl('message', {}, xsl('value-of', { select: `concat($${MARK_PARAMETER}, ${rest})` }), ...words);
  const either = (traced: OutlineElement[], plain: OutlineElement[]): OutlineElement =>
    xsl(
      'choose',
      {},
      xsl('when', { test: `$${TRACE_PARAMETER}` }, ...traced),
      xsl('otherwise', {}, ...plain),
    );

  const trace = message("' ', $entry", address);
  const texts = xsl(
    'for-each',
    { select: "$content/*[local-name() != 'property-reference']" },
    message("':', ."),
  );
  return [
    xsl('param', { name: MARK_PARAMETER }),
    xsl('param', { name: HEADINGS_PARAMETER, select: 'false()' }),
    xsl('param', { name: TRACE_PARAMETER, select: 'false()' }),
    xsl('variable', { name: SOURCE, select: '/' }),
    addressTemplate(xsl),
    xsl('template', { name: FIRED }, xsl('param', { name: 'entry' }), either([trace], [instruction(entry)])),
    xsl(
      'template',
      { name: RECORD },
      xsl('param', { name: 'entry' }),
      xsl('param', { name: 'content', select: `$${SOURCE}/self::*` }),
      either([texts, trace], [xsl('copy-of', { select: '$content' }), instruction(entry, address)]),
    ),
  ];
}
