import t from 'tap';
import { names } from '#dist/xml/names.js';
import { parseXml } from '#dist/xml/parse.js';
import { documentToString } from '#dist/xml/serialize/libxslt/document.js';
import { ownText, stringValue } from '#dist/xml/string-value.js';
import { kindOf, nameOf, NodeKind, nodes, scopeOf, withTrees } from '#dist/xml/tree.js';
import { errorOf, inspecting, read, repeat, resourceOf, SITE } from './reading.js';

function nodesOf({ root }) {
  return Array.from({ length: nodes.end[root] - root - 1 }, (_, index) => root + 1 + index);
}

t.test('well-formed documents', async (t) => {
  for (const [source, expected] of [
    ['<a/>', '<a></a>'],
    [`<a  b = '"' c="'" ></a\n>`, `<a b="&quot;" c="'"></a>`],
    ['<a>&lt;&gt;&amp;&quot;&apos;&#65;&#xe9;&#x20AC;&#x1F600;</a>', `<a>&lt;&gt;&amp;&quot;'Aé€😀</a>`],
    ['<a>]] ]> <![CDATA[<&]]]]></a>', '<a>]] ]&gt; &lt;&amp;]]</a>'],
    ['<a b="1\t2\r\n3&#10;">x\r\ny\rz&#13;</a>', '<a b="1 2 3&#10;">x&#10;y&#10;z&#13;</a>'],
    ['<?p  q ?><a><?r?></a><?s t?>', '<?p q ?><a><?r ?></a><?s t?>'],
    ['<?xml version="1.1" standalone="yes"?><é·/>', '<é·></é·>'],
    [
      '<r><ab/><abc/><ab/><a/><ab c="" cd=""/><ab cd="" c=""/></r>',
      `<r><ab></ab><abc></abc><ab></ab><a></a>${'<ab c="" cd=""></ab>'.repeat(2)}</r>`,
    ],
  ]) {
    t.equal(read(source), expected, source);
  }
});

t.test('text, CDATA and entity text make one node, and a comment parts two', async (t) => {
  const source =
    '<!DOCTYPE a [<!ENTITY e "3"><!-- not a node -->]><a>1<![CDATA[2]]>&e;&#52;<!--c-->5<b><![CDATA[]]></b></a>';
  t.strictSame(
    inspecting(source, {}, (document) => nodesOf(document).map((node) => [kindOf(node), ownText(node)])),
    [
      [NodeKind.Element, ''],
      [NodeKind.Text, '1234'],
      [NodeKind.Comment, 'c'],
      [NodeKind.Text, '5'],
      [NodeKind.Element, ''],
    ],
  );
});

t.test('names resolve in the scope that they stand in', async (t) => {
  const source =
    '<a p:x="" y="" xmlns="d" xmlns:p="1"><p:b xmlns:p="2" p:x=""/><p:b p:x=""/><a xmlns="" xml:lang=""/><a/></a>';
  inspecting(source, {}, (document) => {
    const all = nodesOf(document);
    t.equal(
      all.map((node) => `{${nameOf(node).uri}}${nameOf(node).local}`).join(' '),
      '{d}a {1}x {}y {2}b {2}x {1}b {1}x {}a {http://www.w3.org/XML/1998/namespace}lang {d}a',
    );
    t.strictSame(Object.fromEntries(scopeOf(all[3]).bindings), { '': 'd', p: '2' });
    t.strictSame(Object.fromEntries(scopeOf(all[7]).bindings), { p: '1' });
  });
});

t.test('an ill-formed document is refused with its place and cause', async (t) => {
  for (const [source, line, column, message] of [
    ['', 1, 1, /root element, but the document ends/],
    ['{"a":1}', 1, 1, /root element, but found "{"/],
    ['<a>\r\n <b></a>', 2, 5, /Expected <\/b>, but found <\/a>/],
    ['<a>\r<b>', 2, 4, /Expected <\/b>, but the document ends/],
    ['<a></ab>', 1, 4, /found <\/ab>/],
    ['<a/><b/>', 1, 5, /only one root/],
    ['<a/>x', 1, 5, /nothing more after the root/],
    ['<a>é😀 & b</a>', 1, 7, /&amp;/],
    ['<a>1 < 2</a>', 1, 6, /&lt;/],
    ['<a>&nbsp;</a>', 1, 4, /&nbsp; is not declared/],
    ['<a>&#0;</a>', 1, 4, /does not allow/],
    ['<a>&#xD800;</a>', 1, 4, /does not allow/],
    ['<a>&#4294967361;</a>', 1, 4, /does not allow/],
    ['<a>\x1b</a>', 1, 4, /U\+001B/],
    ['<a>\0</a>', 1, 4, /U\+0000/],
    ['<a>\uFFFF</a>', 1, 4, /U\+FFFF/],
    ['<a>]]></a>', 1, 4, /must not hold/],
    ['<a b=c/>', 1, 6, /in quotes/],
    ['<a checked/>', 1, 11, /value for the attribute "checked"/],
    ['<a b="" b=""/>', 1, 9, /"b" is repeated/],
    ['<a b=""c=""/>', 1, 8, /white space/],
    ['<a xmlns:p="u" xmlns:q="u" p:b="" q:b=""/>', 1, 35, /another prefix/],
    ['<a><b xmlns:p="u"/><p:c/></a>', 1, 21, /xmlns:p/],
    ['<a xmlns:p=""/>', 1, 4, /empty namespace/],
    ['<1/>', 1, 2, /not valid as an element name/],
    ['<a><!-- -- --></a>', 1, 9, /"--"/],
    ['<a><![CDATA[x</a>', 1, 13, /never closed/],
    ['<!--c--><?xml version="1.0"?><a/>', 1, 9, /must come first/],
    ['<!doctype html><a/>', 1, 1, /capitals/],
  ]) {
    const expected = { code: 'document-malformed', file: `${SITE}doc.xml`, line, column, message };
    t.match(
      errorOf(() => read(source)),
      expected,
      JSON.stringify(source),
    );
  }
});

t.test('the excerpt has a caret under the fault, and is clipped on a long line', async (t) => {
  t.equal(errorOf(() => read('<a>\n\té & x\n</a>')).excerpt, ' é & x\n   ^');
  const { excerpt, column } = errorOf(() => read(`<a>${'é'.repeat(5000)}& ${'y'.repeat(5000)}</a>`));
  t.equal(column, 5004);
  t.equal(excerpt, `…${'é'.repeat(60)}& ${'y'.repeat(58)}…\n${' '.repeat(61)}^`);
});

t.test('white space before the declaration draws a warning', async (t) => {
  const warnings = [];
  t.equal(
    read('\n <?xml version="1.0"?><a/>', { onWarning: (warning) => warnings.push(warning) }),
    '<a></a>',
  );
  t.match(warnings, [{ line: 2, column: 2, message: /before the XML declaration/ }]);
});

t.test('positions and xml:id', async (t) => {
  const source = '<a>\r\n é<b xml:id=" x "\n c="1"/><b xml:id="x"/></a>';
  const { positions, ids } = inspecting(source, { positions: true }, ({ facts }) => facts);
  const placeOf = (index) => `${positions.lines[index]}:${positions.columns[index]}`;
  t.strictSame([1, 3, 4, 5, 6].map(placeOf), ['1:1', '2:3', '2:6', '3:2', '3:9']);
  t.strictSame([...ids], [['x', 3]]);
});

t.test('a failed parse leaves the store as it was', async (t) => {
  withTrees(() => {
    const first = parseXml(resourceOf('<a>kept</a>'));
    const before = [nodes.count, nodes.textLength, nodes.documents.length];
    t.throws(() => parseXml(resourceOf('<p:a xmlns:p="u"><b c="d">lost')));
    t.strictSame([nodes.count, nodes.textLength, nodes.documents.length], before);
    t.throws(() => parseXml(resourceOf('<p:a/>')), /not declared/);
    t.equal(stringValue(parseXml(resourceOf('<a>next</a>')).root) + stringValue(first.root), 'nextkept');
  });
});

t.test('names stay right after the pool has been emptied', async (t) => {
  const source = '<a xmlns="u" b="1"><c/></a>';
  const { generation } = names;
  const expected = '<a b="1" xmlns="u"><c></c></a>';
  t.equal(read(source), expected);
  withTrees(() => {
    for (let index = 0; index < 100_000; index++) names.intern('', `n${index}`, '');
  });
  t.not(names.generation, generation);
  t.equal(read(source), expected);
});

t.test('a document of several megabytes', async (t) => {
  const source = `<a>${repeat(200_000, (index) => `<b c="${index}">é ${index}</b>\r\n`)}</a>`;
  const text = inspecting(source, {}, ({ root }) => stringValue(root));
  t.ok(text === repeat(200_000, (index) => `é ${index}\n`));
});

t.test('a large document is read the same in place, whatever follows it in memory', async (t) => {
  const text = `<d>${'<i a="1">x</i>\n'.repeat(300_000)}</d>`;
  for (const [saved, filler] of [
    [text, 0],
    [text, 0x41],
    [text.replaceAll('\n', '\r\n'), 0],
  ]) {
    const memory = Buffer.alloc(saved.length + 16, filler);
    memory.write(saved);
    const before = Buffer.from(memory);
    const bytes = memory.subarray(0, saved.length);
    t.ok(withTrees(() => documentToString(parseXml({ uri: 'test:large', bytes }))) === text);
    t.ok(memory.equals(before), 'its bytes are left as they were');
  }
});
