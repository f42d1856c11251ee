// Seeded random stylesheets whose predicates and totals are, or only just fail to be, what xslt1 indexes or remembers.

import { escaped } from '../support/xslt.js';
import { module } from '../xslt1/case.js';
import type { Random } from './random.js';

/** Long enough for an index to be built. */
function wideList(random: Random, name: string) {
  const value = () => random.pick('0', '1', '2', '1.0', ' 1', 'a', '');
  const item = (_, index) => {
    const attributes = ['g', 'h'].map((key) => (random.below(6) === 0 ? '' : ` ${key}="${value()}"`));
    const element = random.pick('a', 'a', 'a', 'b');
    return `<${element} n="${index}"${attributes.join('')}>${random.some(2, () => `<k>${value()}</k>`)}</${element}>`;
  };
  return `<${name}>${Array.from({ length: 20 + random.below(5) }, item).join('')}</${name}>`;
}

function randomTotal(random: Random) {
  const pick = (...choices) => random.pick(...choices);
  const probe = () =>
    pick(
      ...[
        'current()/@g',
        'current()/k',
        '$g',
        '$text',
        '$number',
        '$flag',
        '$fragment',
        '$other/@h',
        '$global',
      ],
      ...['$position mod 3', 'name(current())', "'1'", '/*/*[1]/*[2]/@g', '../*[1]/@g', 'concat($g, @h)'],
    );
  const key = () =>
    pick(
      ...[
        '@g',
        '@g',
        '@h',
        'k',
        '.',
        'name()',
        'string(@g)',
        'number(@g)',
        '@g | k',
        'concat(@g, @h)',
        'k[. = $g]',
      ],
      ...[
        'concat(@g, $text)',
        'position() mod 3',
        'string(last() - position())',
        'following-sibling::*[1]/@g',
      ],
    );
  const comparison = () => {
    const sides = [key(), probe()];
    return (random.below(4) === 0 ? sides.reverse() : sides).join(
      pick(' = ', ' = ', ' = ', ' = ', ' != ', ' < '),
    );
  };
  const condition = () =>
    random.oneOf(
      comparison,
      comparison,
      comparison,
      () => `${comparison()} ${pick('and', 'or')} ${pick(comparison(), 'position() < 9', '@h')}`,
    );
  const predicate = () =>
    `[${random.below(4) === 0 ? pick('@h', '2', 'last()', 'position() > 3', '$position') : condition()}]`;
  const list = pick(
    ...[
      '/*/*/a',
      '/*/l/*',
      '//a',
      '//*',
      '../*',
      '../a',
      '$list',
      '$list',
      '$other',
      '$holder/*',
      '$holder/a',
      '$all',
      '$all/../a',
    ],
    ...['preceding-sibling::*', 'following-sibling::a', '../*[@n > $position]/../a', '(//a)', '../../*/*'],
  );
  if (random.below(8) === 0) {
    const siblings = pick('preceding-sibling::*', 'following-sibling::a');
    return `count(${siblings}${pick('', '[@h]', '[@g = 1]', '[@h][2]', '[@g = $global]', predicate())})`;
  }
  if (random.below(12) === 0) {
    // The position counts within each parent, and not among all that the join finds.
    return `sum(${pick('/*/*/a', '../../*/*')}[@g = ${probe()}][${pick('1', '2', 'last()')}]/@n)`;
  }
  const nodes = list + pick('', predicate(), predicate(), predicate(), predicate() + predicate());
  return pick(
    `count(${nodes})`,
    `count(${nodes})`,
    `sum(${nodes}/@n)`,
    `string((${nodes})[last()]/@n)`,
    `count(. | ${nodes})`,
  );
}

/** Each line of the result has one expression's values: over the source's lists, and over several temporary trees. */
export function randomWideCase(random: Random, count: number) {
  const expressions = Array.from({ length: count }, () => randomTotal(random));
  const templates = expressions.map(
    (expression, index) => `
    <xsl:template match="*" mode="m${index}">
      <xsl:variable name="holder" select="."/>
      <xsl:variable name="list" select="*"/>
      <xsl:for-each select="*">
        <xsl:variable name="g" select="@g"/>
        <xsl:variable name="text" select="string(@h)"/>
        <xsl:variable name="number" select="number(@h)"/>
        <xsl:variable name="flag" select="@h = 1"/>
        <xsl:variable name="position" select="position()"/>
        <xsl:variable name="other" select="following-sibling::*"/>
        <xsl:variable name="fragment"><xsl:value-of select="@g"/></xsl:variable>
        <xsl:value-of select="${escaped(expression)}"/>,</xsl:for-each>
    </xsl:template>`,
  );
  const lines = expressions.map(
    (_, index) => `
    <xsl:for-each select="/*/*">
      <xsl:apply-templates select="." mode="m${index}"/>
      <xsl:variable name="tree"><r><l><xsl:copy-of select="*[position() > 2]"/></l></r></xsl:variable>
      <xsl:apply-templates select="exsl:node-set($tree)/*/*" mode="m${index}"/>
    </xsl:for-each><xsl:text>&#10;</xsl:text>`,
  );
  const files = {
    'source.xml': `<r>${wideList(random, 'l')}${wideList(random, 'm')}</r>`,
    'main.xsl': module(`<xsl:output method="text"/>
      <xsl:variable name="global" select="string(//a/@g)"/><xsl:variable name="all" select="//a"/>
      <xsl:template match="/">${lines.join('')}</xsl:template>${templates.join('')}`),
  };
  return { expressions, files };
}

/** The expressions on whose lines two results differ. */
export function disagreements(expressions: string[], one: string, other: string) {
  const [left, right] = [one.split('\n'), other.split('\n')];
  return expressions.filter((_, index) => !left[index] || left[index] !== right[index]);
}
