// Where an optimization must not apply, or must take care.

import { BARE_XML, type Case, module } from '../case.js';
import { numbers, onWide, tree } from './reuse.js';

const NO_FUNCTION_ITEMS = 'Saxon-HE 9.9 lacks function items';
const func = (name, attributes, content) =>
  `<xsl:function name="f:${name}" ${attributes}>${content}</xsl:function>`;
const giving = (select) => `<xsl:sequence select="${select}"/>`;
const NEW = func('new', '', '<xsl:param name="text"/><td>{$text}</td>');
const SCRATCH = tree('scratch', '<s><s>scratch</s></s>');
const likeBefore = (n, isLike) => numbers.filter((m) => m < n && isLike(m)).length;

const indexes: Case[] = [
  onWide("count(/l/*[concat(@g, current()/@n) = concat('0', current()/@n)])", () => 40),
  onWide("count(preceding-sibling::*[name() = name(current())][@g = '0'])", (n) =>
    likeBefore(n, (m) => m % 2 === n % 2 && m % 3 === 0),
  ),
  onWide('count(preceding-sibling::*[@g = current()/@g][name() = name(current())])', (n) =>
    likeBefore(n, (m) => m % 6 === n % 6),
  ),
  onWide('count(/l/*[xs:float(@f) = xs:decimal(current()/@f)])', () => 120),
  onWide('if (@n = 119) then 0 else count(preceding-sibling::*[1 idiv (119 - xs:integer(@n)) = 0])', (n) =>
    n === 119 ? 0 : n,
  ),
  onWide('let $rest := following-sibling::a return (count($rest), $rest[1]/@n)', (n) =>
    n < 118 ? `${(118 - n + (n % 2)) >> 1} ${n + 2 - (n % 2)}` : 0,
  ),
  onWide("(preceding-sibling::a[@g = '1'] | following-sibling::b)[1]/@n", (n) =>
    n > 4 ? 4 : n + 1 + (n % 2),
  ),
  onWide('preceding-sibling::*[position() = 2 to 3 and self::a]/@n', (n) => (n < 2 ? '' : n - 2 - (n % 2))),
  {
    ...onWide(
      'count(following-sibling::*[@g = 7 and position() lt 1 idiv count($none)])',
      () => 0,
      '<xsl:variable name="none" select="//none"/>',
    ),
    differs: 'Saxon-HE 9.9 evaluates the second operand first',
  },
  {
    name: 'a list that is kept for a variable is not taken for the next temporary tree',
    top: func(
      'count',
      'as="xs:integer"',
      `<xsl:param name="in" as="node()"/><xsl:param name="n"/>${giving('count($in/l/a[@n = $n])')}`,
    ),
    body: `<xsl:for-each select="1 to 3">${tree('t', '<l><xsl:for-each select="1 to ."><a n="1"/></xsl:for-each></l>')}{f:count($t, 1)}</xsl:for-each>`,
    gives: '123',
  },
];

const identities: Case[] = [
  {
    name: 'a function that gives the id of a new node gives another each time',
    top: func('id', 'as="xs:string" new-each-time="yes"', tree('t', '<x/>') + giving('generate-id($t)')),
    body: '{count(distinct-values(l/i ! f:id()))}',
    gives: '3',
  },
  {
    name: 'the ids of new nodes differ',
    top: NEW,
    body: '{count(distinct-values(l/i ! generate-id(f:new(1))))}',
    gives: '3',
  },
  {
    name: 'so they do where a function item asks for them',
    top: func('ask', 'as="xs:string"', `<xsl:param name="how"/>${tree('t', '<x/>')}${giving('$how($t)')}`),
    body: '{count(distinct-values(l/i ! f:ask(generate-id#1)))}',
    gives: '3',
    differs: NO_FUNCTION_ITEMS,
  },
  {
    name: 'and inside a recursion',
    top: func(
      'ids',
      'as="xs:string*"',
      `<xsl:param name="n"/>${tree('t', '<x/>')}${giving('if ($n = 0) then generate-id($t) else (1 to 3) ! f:ids(0)')}`,
    ),
    body: '{count(distinct-values(f:ids(1)))}',
    gives: '3',
  },
];

const higherOrder = [
  "for-each('H', f:new#1)",
  "fold-left('H', (), function($all, $each) { f:new($each) })",
  "fold-right('H', (), function($each, $all) { f:new($each) })",
  "for-each-pair('H', 1, function($each, $other) { f:new($each) })",
  "apply(f:new#1, ['H'])",
  "map:for-each(map { 'H': 1 }, function($key, $value) { f:new($key) })",
  "Q{http://www.w3.org/2005/xpath-functions/array}for-each(['H'], f:new#1)?1",
].map((select) => ({
  name: `the nodes of ${select} are not kept after their tree`,
  top: `${NEW}<xsl:template match="i">${tree('row', '<tr>{.}</tr>')}{$row/tr}<xsl:value-of select="${select}"/></xsl:template>`,
  gives: 'xHyHzH',
  differs: NO_FUNCTION_ITEMS,
}));

const carrying = (initial, next, result) =>
  `<xsl:iterate select="l/i"><xsl:param name="p" select="${initial}"/><xsl:on-completion select="${result}"/>${SCRATCH}
    <xsl:if test="$scratch/s"><xsl:next-iteration><xsl:with-param name="p" select="${next}"/></xsl:next-iteration></xsl:if></xsl:iterate>`;
const SUMMARY = func(
  'summary',
  '',
  `<xsl:param name="text"/>${SCRATCH}<xsl:if test="$scratch/s">${giving('f:new($text)')}</xsl:if>`,
);

const freeing: Case[] = [
  {
    name: 'a loop carries new nodes',
    top: NEW,
    body: carrying('()', '$p, f:new(.)', "string-join($p, '')"),
    gives: 'xyz',
  },
  {
    name: 'a loop carries them in a map and an array',
    top: NEW,
    body: carrying('map {}', 'map:put($p, position(), [f:new(.)])', "string-join((1 to 3) ! $p(.)?1, '')"),
    gives: 'xyz',
  },
  {
    name: 'a loop carries them in a function item',
    top: NEW,
    body: carrying('()', '$p, let $n := f:new(.) return function() { $n }', "string-join($p ! .(), '')"),
    gives: 'xyz',
    differs: NO_FUNCTION_ITEMS,
  },
  {
    name: 'a tree that outlives a scratch tree keeps its id, its key and its namespace nodes',
    top:
      `${NEW}<xsl:key name="k" match="td" use="."/>` +
      func(
        'both',
        '',
        `${SCRATCH}${tree('t', '<td>a</td>')}<xsl:if test="$scratch/s">${giving("key('k', 'a', $t), generate-id($t/td)")}</xsl:if>`,
      ) +
      func(
        'namespace',
        '',
        `${SCRATCH}<xsl:if test="$scratch/s">${giving("f:new('n')/namespace::xml")}</xsl:if>`,
      ),
    body: `<xsl:variable name="r" select="f:both()"/>{generate-id($r[1]) = $r[2], key('k', 'a', root($r[1])) is $r[1], f:namespace()/..}`,
    gives: 'true true n',
  },
  {
    name: 'the results of earlier calls stay while later ones free their scratch trees',
    top: NEW + SUMMARY,
    body: `<xsl:variable name="all" as="element()*"><xsl:for-each select="l/i">${SCRATCH}<xsl:if test="$scratch/s">${giving('f:summary(.)')}</xsl:if></xsl:for-each></xsl:variable>{$all}`,
    gives: 'x y z',
  },
  {
    name: 'a tree stays that was built for a variable which then failed in a message',
    body: `${tree('t', '<a>kept</a>')}<xsl:variable name="v" select="xs:integer($t/a)"/>
      <xsl:for-each select="l/i"><xsl:message select="$v"/><xsl:message select="$v"/></xsl:for-each>
      <xsl:if test="l">${SCRATCH}{$scratch/s, $t/a}</xsl:if>`,
    gives: 'scratch kept',
    differs: 'Saxon-HE 9.9 evaluates the variable early',
  },
  {
    name: 'an accumulator visits a root that is an element',
    top: '<xsl:accumulator name="a" initial-value="0"><xsl:accumulator-rule match="s" select="$value + 1"/></xsl:accumulator>',
    body: `<xsl:variable name="s" as="element()"><s/></xsl:variable>{$s/accumulator-before('a')}`,
    gives: '1',
    differs: 'Saxon-HE 9.9 gives the value from before the visit',
  },
  {
    name: 'a copy keeps the tree that its accumulator values come from',
    top:
      '<xsl:accumulator name="a" initial-value="0"><xsl:accumulator-rule match="s" select="$value + 1"/></xsl:accumulator>' +
      func('copy', '', `${SCRATCH}<xsl:copy-of select="$scratch/s/s" copy-accumulators="yes"/>`),
    body: "{f:copy()/accumulator-before('a')}",
    gives: '2',
  },
];

/** `$v` fails for the second item, where nothing is to read it. */
const guarded = (content) =>
  `<xsl:for-each select="l/i"><xsl:variable name="v" select="xs:integer(translate(@n, '0', 'x'))"/><xsl:variable name="ok" select="@n != 10"/>${content}</xsl:for-each>`;
const EAGER = 'Saxon-HE 9.9 evaluates the variable early';

const laziness: Case[] = [
  {
    name: 'a variable is not evaluated for a function item that is not made',
    body: guarded('<xsl:if test="$ok">{filter(1 to 3, function($i) { $i = $v })}</xsl:if>'),
    gives: '32',
    differs: NO_FUNCTION_ITEMS,
  },
  {
    name: 'nor for one that does not read it',
    top: NEW,
    body: guarded(
      '<xsl:variable name="t" select="f:new($v)"/>{filter(1 to 3, function($i) { $ok and $i = $v and $i = $t })}',
    ),
    gives: '32',
    differs: NO_FUNCTION_ITEMS,
  },
  {
    name: 'nor for xsl:try',
    body: guarded('<xsl:try select="if ($ok) then $v else 0"><xsl:catch/></xsl:try>'),
    gives: '3 0 2',
    differs: EAGER,
  },
  {
    name: 'nor for the pattern of xsl:number',
    body: guarded('<xsl:number count="i[not($ok) or $v]"/>'),
    gives: '123',
    differs: EAGER,
  },
  {
    name: "xsl:try does not catch an outer variable's error",
    body: guarded('<xsl:try select="$v"><xsl:catch/></xsl:try>'),
    fails: 'FORG0001',
  },
  {
    name: 'nor through a function item',
    body: guarded(
      '<xsl:variable name="f" select="function() { $v }"/><xsl:try select="$f()"><xsl:catch/></xsl:try>',
    ),
    fails: 'FORG0001',
    differs: NO_FUNCTION_ITEMS,
  },
  {
    name: 'but an xsl:try around the variable does',
    body: `<xsl:try>${guarded('<xsl:try select="$v"><xsl:catch>inner</xsl:catch></xsl:try>')}<xsl:catch>outer</xsl:catch></xsl:try>`,
    gives: 'outer',
  },
  {
    name: 'the root is not asked for in a branch that is not taken',
    top:
      '<xsl:param name="wanted" select="false()"/><xsl:template name="t">{if ($wanted) then count(//i) else 0}</xsl:template>' +
      func('f', '', '<xsl:call-template name="t"/>'),
    body: '{f:f()}',
    gives: '0',
  },
  {
    name: 'xsl:next-iteration changes no parameter if one value fails',
    body: `<xsl:iterate select="1, 'x', 2"><xsl:param name="count" select="0"/><xsl:param name="sum" select="0"/>
      <xsl:on-completion select="$count, $sum"/><xsl:try><xsl:next-iteration><xsl:with-param name="count" select="$count + 1"/>
      <xsl:with-param name="sum" select="$sum + xs:integer(.)"/></xsl:next-iteration><xsl:catch/></xsl:try></xsl:iterate>`,
    gives: '2 3',
  },
  {
    name: 'a parameter that is mandatory by its type need not be given if it is not read',
    top: '<xsl:param name="p" as="xs:string"/>',
    body: 'fine',
    gives: 'fine',
  },
  {
    name: 'it must be if it is read',
    top: '<xsl:param name="p" as="xs:string"/>',
    body: '{$p}',
    fails: 'XTDE0050',
    differs: "Saxon-HE 9.9 gives the code for a template's parameter",
  },
  {
    name: 'and a required one always',
    top: '<xsl:param name="p" required="yes"/>',
    body: 'fine',
    fails: 'XTDE0050',
  },
];

const imports = (...names) => names.map((name) => `<xsl:import href="${name}.xsl"/>`).join('');
const ruleOf = (content) => `<xsl:template match="l">${content}</xsl:template>`;
const diamond = (name, content, gives): Case => ({
  name,
  xsl: module(imports('a', 'b') + BARE_XML),
  files: {
    'a.xsl': module(`${imports('lib')}<xsl:variable name="v" select="'a'"/>${ruleOf(`a${content}`)}`),
    'b.xsl': module(imports('lib') + ruleOf(`b${content}`)),
    'lib.xsl': module(`<xsl:variable name="v" select="'lib'"/>${ruleOf(`({$v})${content}`)}`),
  },
  gives,
});

const modules = [
  diamond(
    'a module that is imported twice has both ranks for xsl:next-match',
    '<xsl:next-match/>',
    'b(lib)a(lib)xyz',
  ),
  diamond('and its own imports for xsl:apply-imports', '<xsl:apply-imports/>', 'b(lib)xyz'),
];

export const optimizations: Case[] = [
  ...indexes,
  ...identities,
  ...higherOrder,
  ...freeing,
  ...laziness,
  ...modules,
];
