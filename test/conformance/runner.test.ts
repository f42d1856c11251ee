import t from 'tap';
import { runCases } from './supervise.js';

const xml = (text: string, attributes = '') => `<assert-xml ${attributes}><![CDATA[${text}]]></assert-xml>`;
const PREFIXED = `parse-xml('<p:a xmlns:p="u" b="1" c="2"/>')`;

/** An expression, what the catalog says of it, and the verdict that it must get. */
const ROWS = [
  ['1 + 1', '<assert-eq>2</assert-eq>', 'passed'],
  ['(2, 2)', '<assert-eq>2</assert-eq>', 'failed'],
  ['"true"', '<assert-true/>', 'failed'],
  ['(1, 2)', '<assert-permutation>2, 2</assert-permutation>', 'failed'],
  ['1', '<all-of><assert-count>1</assert-count><assert-type>xs:string</assert-type></all-of>', 'failed'],
  ['1 div 0', '<error code="FOAR0001"/>', 'passed'],
  ['1 div 0', '<error code="XPTY0004"/>', 'other-code'],
  ['1 div 0', '<any-of><error code="XPTY0004"/><assert-empty/></any-of>', 'failed'],
  ['1 div 0', '<not><assert-empty/></not>', 'failed'],
  ['1', '<error code="*"/>', 'failed'],
  [PREFIXED, xml(`<p:a c='2' b='1' xmlns:p='u'></p:a>`), 'passed'],
  [PREFIXED, xml('<q:a xmlns:q="u" b="1" c="2"/>'), 'failed'],
  [PREFIXED, xml('<q:a xmlns:q="u" b="1" c="2"/>', 'ignore-prefixes="true"'), 'passed'],
  [PREFIXED, xml('<p:a xmlns:p="u" xmlns:q="v" b="1" c="2"/>'), 'failed'],
  [PREFIXED, xml('<p:a xmlns:p="u" b="1" c="2"> </p:a>'), 'failed'],
];

const testCase = (name: string, expression: string, assertion: string, dependency = '') =>
  `<test-case name="${name}">${dependency}<test><![CDATA[${expression}]]></test><result>${assertion}</result></test-case>`;

const folder = t.testdir({
  qt3: {
    'catalog.xml':
      '<catalog><test-set name="judged" file="a.xml"/><test-set name="endless" file="b.xml"/></catalog>',
    'a.xml': `<test-set>
      ${ROWS.map(([expression, assertion], index) => testCase(`row-${index}`, expression, assertion)).join('')}
      ${testCase('query', '1', '<assert-empty/>', '<dependency type="spec" value="XQ10+"/>')}
      ${testCase('unmet', '1', '<assert-empty/>', '<dependency type="feature" value="moduleImport"/>')}
    </test-set>`,
    'b.xml': `<test-set>
      ${testCase('loop', 'some $a in 1 to 9999999, $b in 1 to 9999999 satisfies $a + $b = 0', '<assert-false/>')}
      ${testCase('next', '1', '<assert-eq>1</assert-eq>')}
    </test-set>`,
  },
});

const run = (set: string, seconds: number) =>
  runCases({ suite: 'qt3', folder, names: [set], isVerbose: false }, seconds, () => {});

t.test('each assertion can fail, and dependencies decide what runs', async (t) => {
  const statuses = (await run('judged', 120)).map(({ status }) => status);
  t.same(statuses, [...ROWS.map(([, , status]) => status), 'not-run']);
});

t.test('the run outlives a case that does not end', async (t) => {
  t.match(await run('endless', 1), [{ name: 'loop', detail: 'does not end in 1 s' }, { name: 'next' }]);
});
