import t from 'tap';
import { defaultXmlLimits } from '#dist/xml/input.js';
import { nodes } from '#dist/xml/tree.js';
import { errorOf, filesOf, inspecting, read, repeat } from './reading.js';

const MANY = 100_000;

const countNodes = (source, options = {}) =>
  inspecting(source, options, ({ root }) => nodes.end[root] - root - 1);
const limitedTo = (limits) => ({ limits: { ...defaultXmlLimits, ...limits } });

/** Twelve levels of ten references each. */
function bomb(leaf, kind = '', sign = '&') {
  const level = (index) => `<!ENTITY ${kind} e${index + 1} "${`${sign}e${index};`.repeat(10)}">`;
  return `<!ENTITY ${kind} e0 "${leaf}">${repeat(12, level)}`;
}

t.test('growth without end is refused', async (t) => {
  const readEntity = filesOf({ 'a.dtd': `${bomb('text', '%', '%')}`, 'empty.xml': '' });
  for (const [what, source] of Object.entries({
    text: `<!DOCTYPE a [${bomb('text')}]><a>&e12;</a>`,
    'empty entities': `<!DOCTYPE a [${bomb('')}]><a>&e12;</a>`,
    'an empty file': `<!DOCTYPE a [<!ENTITY f SYSTEM "empty.xml">${bomb('&f;')}]><a>&e12;</a>`,
    'an attribute': `<!DOCTYPE a [${bomb('text')}]><a b="&e12;"/>`,
    'a default': `<!DOCTYPE a [${bomb('text')}<!ATTLIST a b CDATA "&e12;">]><a/>`,
    'parameter entities': `<!DOCTYPE a [${bomb('', '%', '&#37;')}%e12;]><a/>`,
    'entity values': '<!DOCTYPE a SYSTEM "a.dtd"><a/>',
    'one long entity': `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(MANY)}">]><a>${'&e;'.repeat(MANY)}</a>`,
    'many defaults': `<!DOCTYPE a [<!ATTLIST b ${repeat(1000, (index) => ` a${index} CDATA ""`)}>]><a>${'<b/>'.repeat(MANY)}</a>`,
    nesting: '<a>'.repeat(MANY),
    'a long name': `<${'a'.repeat(MANY)}/>`,
    'a long namespace': `<a xmlns="${'a'.repeat(MANY)}"/>`,
    'a long ID': `<a xml:id="${'a'.repeat(MANY)}"/>`,
  })) {
    t.equal(errorOf(() => countNodes(source, { readEntity })).code, 'document-too-large', what);
  }
});

t.test('the limits can be set', async (t) => {
  t.equal(countNodes('<a><b><c/></b></a>', limitedTo({ maxDepth: 3 })), 3);
  t.match(
    errorOf(() => read('<a><b><c/></b></a>', limitedTo({ maxDepth: 2 }))),
    { code: 'document-too-large', column: 7 },
  );
  const source = `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(100)}">]><a>${'&e;'.repeat(20)}</a>`;
  t.equal(countNodes(source, limitedTo({ maxEntityExpansion: 2000 - source.length })), 2);
  t.equal(
    errorOf(() => read(source, limitedTo({ maxEntityExpansion: 1999 - source.length }))).code,
    'document-too-large',
  );
});

t.test('great numbers of anything are read, without recursion', async (t) => {
  t.equal(countNodes(`<a${repeat(MANY, (index) => ` a${index}=""`)}/>`), MANY + 1);
  t.equal(
    countNodes(`<a${repeat(MANY, (index) => ` xmlns:p${index}="u${index}" p${index}:a=""`)}/>`),
    MANY + 1,
  );
  t.equal(countNodes('<a>'.repeat(MANY) + '</a>'.repeat(MANY), limitedTo({ maxDepth: MANY })), MANY);
  t.equal(countNodes(`<!DOCTYPE a [<!ELEMENT a ${'('.repeat(MANY)}b${')'.repeat(MANY)}>]><a/>`), 1);
  const chain = repeat(MANY, (index) => `<!ENTITY e${index} "&e${index + 1};">`);
  t.equal(read(`<!DOCTYPE a [${chain}<!ENTITY e${MANY} "x">]><a b="&e0;">&e0;</a>`), '<a b="x">x</a>');
});

t.test("the store's limit is held against the tree, not against the source", async (t) => {
  nodes.byteLimit = 1_000_000;
  t.teardown(() => (nodes.byteLimit = Infinity));
  t.equal(countNodes(`<a${' '.repeat(50_000_000)}/>`), 1);
  t.equal(errorOf(() => countNodes(`<a>${'x'.repeat(2_000_000)}</a>`)).code, 'memory-limit');
  t.equal(errorOf(() => countNodes(`<a>${'<b/>'.repeat(MANY)}</a>`)).code, 'memory-limit');
});
