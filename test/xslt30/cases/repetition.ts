import type { Case } from '../case.js';

const grouped = (attributes, body = '{current-group()};') =>
  `<xsl:for-each-group select="//i" ${attributes}>${body}</xsl:for-each-group>`;
const sorted = (keys, select = '//i') => `<xsl:for-each select="${select}">${keys}{.}</xsl:for-each>`;

export const repetition: Case[] = [
  { name: 'untyped keys sort as text', body: sorted('<xsl:sort select="@n"/>'), gives: 'yzx' },
  {
    name: 'several keys',
    body: sorted(`<xsl:sort select="@g" order="{'descending'}"/><xsl:sort select="@n" data-type="number"/>`),
    gives: 'yzx',
  },
  {
    name: 'nothing sorts before NaN',
    body: sorted(`<xsl:sort select="(1, 0e0 div 0, 0.5)[current()]"/>`, '1 to 4'),
    gives: '4231',
  },
  { name: 'a key sees the position', body: sorted('<xsl:sort select="last() - position()"/>'), gives: 'zyx' },
  {
    name: 'code points, and a language',
    body:
      sorted('<xsl:sort/>', "'b', '😀', 'ﬁ', 'B', 'a'") +
      sorted('<xsl:sort lang="en" case-order="upper-first"/>', "'b', 'B', 'a'"),
    gives: 'Babﬁ😀aBb',
  },
  {
    name: 'xsl:perform-sort',
    body: '<xsl:perform-sort><xsl:sort select="-."/><xsl:sequence select="1, 3"/><xsl:sequence select="2"/></xsl:perform-sort>',
    gives: '3 2 1',
  },
  {
    name: 'group-by',
    body: grouped('group-by="@g"', '{position()}/{last()} {current-grouping-key()}={current-group()};'),
    gives: '1/2 a=x z;2/2 b=y;',
  },
  {
    name: 'an item joins a group for each key, once',
    body: grouped(`group-by="@g, 'a'"`),
    gives: 'x y z;y;',
  },
  {
    name: 'composite keys',
    body: grouped('group-by="@g, @n > 2" composite="yes"', '{current-grouping-key()};'),
    gives: 'a true;b true;a false;',
  },
  { name: 'group-adjacent', body: grouped('group-adjacent="@n > 2"'), gives: 'x y;z;' },
  {
    name: 'groups by patterns',
    body: grouped(`group-starting-with="i[@g = 'b']"`) + grouped(`group-ending-with="i[@g = 'b']"`),
    gives: 'x;y z;x y;z;',
  },
  {
    name: 'sorted groups',
    body: grouped(
      'group-by="@g"',
      '<xsl:sort select="sum(current-group()/@n)" order="descending"/>{position(), .};',
    ),
    gives: '1 y;2 x;',
  },
  {
    name: 'a called template sees the group',
    top: '<xsl:template name="t">{current-grouping-key(), count(current-group())};</xsl:template>',
    body: grouped('group-by="@g"', '<xsl:call-template name="t"/>'),
    gives: 'a 2;b 1;',
  },
  {
    name: 'xsl:analyze-string',
    top: '<xsl:template name="t">[{regex-group(2)}{regex-group(1)}]</xsl:template>',
    body: `<xsl:analyze-string select="'a1-B2'" regex="([a-z])(\\d{{1}})" flags="i"><xsl:matching-substring><xsl:call-template name="t"/></xsl:matching-substring><xsl:non-matching-substring>{., position(), last()}{regex-group(1)}</xsl:non-matching-substring></xsl:analyze-string>`,
    gives: '[1a]- 2 3[2B]',
  },
  {
    name: 'xsl:iterate swaps its parameters at once',
    body: `<xsl:iterate select="1 to 5"><xsl:param name="a" select="0"/><xsl:param name="b" select="1"/><xsl:on-completion>={$a}</xsl:on-completion>{$a}<xsl:next-iteration><xsl:with-param name="a" select="$b"/><xsl:with-param name="b" select="$a + $b"/></xsl:next-iteration></xsl:iterate>`,
    gives: '01123=5',
  },
  {
    name: 'xsl:break',
    body: `<xsl:iterate select="//i"><xsl:on-completion>no</xsl:on-completion>{.}<xsl:if test="@n = 10"><xsl:break select="position(), last()"/></xsl:if></xsl:iterate>`,
    gives: 'xy2 3',
  },
  {
    name: 'xsl:merge',
    body: `<xsl:merge><xsl:merge-source name="own" select="3, 10, 2" sort-before-merge="yes"><xsl:merge-key select="."/></xsl:merge-source><xsl:merge-source name="more" for-each-item="[1, 3], [3, 5]" select="?*"><xsl:merge-key select="."/></xsl:merge-source><xsl:merge-action>{current-merge-key()}:{count(current-merge-group()), count(current-merge-group('own'))};</xsl:merge-action></xsl:merge>`,
    gives: '1:1 0;2:1 1;3:3 1;5:1 0;10:1 1;',
  },
  {
    name: 'xsl:fork',
    body: '<xsl:fork><xsl:sequence>a</xsl:sequence><xsl:sequence select="1"/></xsl:fork>',
    gives: 'a1',
  },
];
