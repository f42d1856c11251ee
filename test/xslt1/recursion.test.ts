// Through a real worker, since only a worker has the stack for it.

import t from 'tap';
import { transformerOf } from '../support/transformer.js';
import { BARE_XML, module, root, rule, value } from './case.js';

const call = (name, select) =>
  `<xsl:call-template name="${name}"><xsl:with-param name="n" select="${select}"/></xsl:call-template>`;
const countdown = (name, step, end = '') => `<xsl:template name="${name}"><xsl:param name="n"/><xsl:choose>
  <xsl:when test="$n > 0">${step}</xsl:when><xsl:otherwise>${end}</xsl:otherwise></xsl:choose></xsl:template>`;

const LEVELS = 10_000;
const sources = {
  'doc.xml': '<doc/>',
  'deep.xml': `${'<e>'.repeat(LEVELS)}x${'</e>'.repeat(LEVELS)}`,
  'wide.xml': `<l>${'<e/>'.repeat(1_000_000)}</l>`,
};

const finite = [
  ['a tail call', countdown('t', call('t', '$n - 1'), 'done') + root(call('t', 5_000_000)), 'done'],
  [
    'tail calls between two templates',
    countdown('even', call('odd', '$n - 1'), 'even') +
      countdown('odd', call('even', '$n - 1'), 'odd') +
      root(call('even', 2_000_001)),
    'odd',
  ],
  [
    'a walk along siblings',
    rule('e', '<xsl:apply-templates select="following-sibling::e[1]"/>') +
      rule('e[not(following-sibling::e)]', 'last') +
      root('<xsl:apply-templates select="l/e[1]"/>'),
    'last',
    'wide.xml',
  ],
  [
    'work after the call',
    countdown('t', `${call('t', '$n - 1')}.`) + root(call('t', LEVELS)),
    '.'.repeat(LEVELS),
  ],
  [
    'a call inside a variable',
    countdown('t', `<xsl:variable name="v">${call('t', '$n - 1')}</xsl:variable>${value('$v + 1')}`, '0') +
      root(call('t', LEVELS)),
    `${LEVELS}`,
  ],
  [
    'func:function',
    `<func:function name="my:depth"><xsl:param name="e"/><xsl:choose><xsl:when test="$e"><func:result select="1 + my:depth($e/e)"/></xsl:when>
      <xsl:otherwise><func:result select="0"/></xsl:otherwise></xsl:choose></func:function>${root(value('my:depth(e)'))}`,
    `${LEVELS}`,
    'deep.xml',
  ],
  ['built-in rules in a deep document', '', 'x', 'deep.xml'],
  [
    'copying a deep document',
    rule('*', '<xsl:copy><xsl:apply-templates/></xsl:copy>'),
    sources['deep.xml'],
    'deep.xml',
  ],
];

const endless = [
  ['a tail call', countdown('t', call('t', '$n')) + root(call('t', 1))],
  ['a rule that applies itself', root('<xsl:apply-templates select="."/>')],
  ['work after the call', countdown('t', `${call('t', '$n')}.`) + root(call('t', 1))],
  [
    'func:function',
    `<func:function name="my:f"><func:result select="my:f()"/></func:function>${root(value('my:f()'))}`,
  ],
];

const filesFor = (folder, list) =>
  Object.fromEntries(
    list.map(([, content], index) => [`${folder}/${index}.xsl`, module(BARE_XML + content)]),
  );
const evaluating = module(
  `<xsl:variable name="e">dyn:evaluate($e)</xsl:variable>${root(value('dyn:evaluate($e)'))}`,
);
const { text } = transformerOf(t, {
  ...sources,
  'evaluating.xsl': evaluating,
  ...filesFor('finite', finite),
  ...filesFor('endless', endless),
});

t.test('endless recursion is an error', async (t) => {
  for (const [index, [name]] of endless.entries()) {
    const error = {
      code: 'transform-failed',
      message: /recursion seems endless/,
      details: { file: `/endless/${index}.xsl` },
    };
    await t.rejects(text('/doc.xml', `/endless/${index}.xsl`), error, name);
  }

  await t.rejects(text('/doc.xml', '/evaluating.xsl'), /recursion seems endless/, 'dyn:evaluate()');
});

t.test('deep recursion works, in the same worker', async (t) => {
  for (const [index, [name, , expected, source = 'doc.xml']] of finite.entries()) {
    t.equal((await text(`/${source}`, `/finite/${index}.xsl`)).trimEnd(), expected, name);
  }
});
