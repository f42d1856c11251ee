import t from 'tap';
import { integer, XdmArray, XdmMap } from '#dist/xdm/items.js';
import { DocumentOutput } from '#dist/xdm/output/output.js';
import { SequenceOutput } from '#dist/xdm/output/sequence-output.js';
import { openResult, serializeToString } from '#dist/xdm/serialize/result.js';
import { effectiveBaseUri } from '#dist/xml/base-uri.js';
import { names } from '#dist/xml/names.js';
import { namespaceNodes, previousSibling, rootOf, siblingsEnd } from '#dist/xml/navigation.js';
import { inDocumentOrder } from '#dist/xml/node-sets.js';
import { parseXml } from '#dist/xml/parse.js';
import { stringValue } from '#dist/xml/string-value.js';
import { documentOf, NO_NODE, nodes, scopeOf, withTrees } from '#dist/xml/tree.js';
import { errorOf, resourceOf } from '../xml/reading.js';

const BARE = { method: 'xml', omitXmlDeclaration: true };
const name = (lexical, uri = '') => names.intern(...`:${lexical}`.split(':').slice(-2), uri);
const none = () => names.emptyScope;
const parse = (text) => parseXml(resourceOf(text)).root;

function element(out, tag, content = () => {}, scope = none(), passesOn = true) {
  out.startElement(typeof tag === 'string' ? name(tag) : tag, scope, passesOn);
  content();
  out.endElement();
}

function tree(write, baseUri = undefined) {
  const out = new DocumentOutput(baseUri);
  write(out);
  return out.finish();
}

/** A tree and a stream must come out alike. */
function gives(t, write, expected) {
  withTrees(() => {
    t.equal(serializeToString([tree(write)], BARE), expected);
    let streamed = '';
    const out = openResult(BARE, { start() {}, write: (chunk) => (streamed += Buffer.from(chunk)) });
    write(out);
    out.end();
    t.equal(streamed, expected);
  });
}

const codeOf = (write) => errorOf(() => withTrees(() => tree(write))).w3cCode;

t.test('content follows XSLT 3.0 §5.7.1', async (t) => {
  gives(
    t,
    (out) =>
      element(out, 'a', () => {
        out.item('');
        out.attribute(name('x'), 'first');
        out.attribute(name('y'), 'é');
        out.attribute(name('x'), 'the last');
        out.items([integer(1), XdmArray.ofItems(['b', true])]);
        out.text('');
        out.items(['c', parse('<d/>'), 'e']);
      }),
    '<a x="the last" y="é">1 b truec<d/>e</a>',
  );
  const late = (out) => element(out, 'a', () => (out.text('t'), out.attribute(name('x'), '')));
  t.equal(codeOf(late), 'XTDE0410');
  t.equal(
    codeOf((out) => out.attribute(name('x'), '')),
    'XTDE0420',
  );
  t.equal(
    codeOf((out) => element(out, 'a', () => (out.startDocument(), out.namespace('p', 'u')))),
    'XTDE0420',
  );
  t.equal(
    codeOf((out) => element(out, 'a', () => out.namespace('p', 'v'), none().declare('p', 'u'))),
    'XTDE0430',
  );
  t.equal(
    codeOf((out) => element(out, 'a', () => out.namespace('', 'u'))),
    'XTDE0440',
  );
  t.equal(
    codeOf((out) => out.item(XdmMap.of())),
    'XTDE0450',
  );
});

t.test('namespace fixup gives way to namespace nodes', async (t) => {
  gives(
    t,
    (out) =>
      element(out, name('p:a', 'u'), () => {
        out.attribute(name('p:x', 'u'), '1');
        out.attribute(name('y', 'w'), '2');
        out.namespace('p', 'v');
      }),
    '<p_0:a xmlns:p="v" xmlns:ns0="w" xmlns:p_0="u" p_0:x="1" ns0:y="2"/>',
  );
});

t.test('a copy keeps what its original undeclared, and inherits only if it may', async (t) => {
  const source = '<a xmlns="u"><p:b xmlns:p="v" xmlns=""><p:c/></p:b></a>';
  gives(t, (out) => out.copy(parse(source), true), source);
  gives(
    t,
    (out) => out.copy(parse('<a xmlns:p="u" xmlns:q="v"><b q:c=""/></a>'), false),
    '<a><b xmlns:q="v" q:c=""/></a>',
  );
  for (const passesOn of [true, false]) {
    withTrees(() => {
      const root = tree((out) =>
        element(out, 'a', () => element(out, 'b'), none().declare('p', 'u'), passesOn),
      );
      t.equal(scopeOf(root + 2).lookUp('p'), passesOn ? 'u' : undefined);
    });
  }
});

t.test('a sequence keeps references, and makes nodes without parents', async (t) => {
  withTrees(() => {
    const source = parse('<a xml:base="sub/"><b/></a>');
    const out = new SequenceOutput('http://here.test/');
    out.node(source + 1);
    out.copy(source + 3, true);
    element(out, 'c');
    out.attribute(name('d'), '1');
    out.text('');
    out.comment('e');
    out.namespace('f', 'u');
    const [same, ...made] = out.finish();
    t.equal(same, source + 1);
    t.same(made.map(rootOf), made);
    t.same(
      made.map(previousSibling),
      made.map(() => NO_NODE),
    );
    t.same(
      made.map(siblingsEnd),
      made.map(() => 0),
    );
    t.same(
      made.slice(0, 3).map((node) => effectiveBaseUri(node)),
      ['http://site.test/sub/', 'http://here.test/', ''],
    );
    const [xml] = namespaceNodes(made[0]);
    t.same(inDocumentOrder([...made.toReversed(), xml]), made.toSpliced(1, 0, xml));
  });
});

t.test('trees may be built inside one another, or abandoned', async (t) => {
  gives(
    t,
    (out) =>
      element(out, 'a', () => {
        out.text('before');
        new DocumentOutput(undefined).startElement(name('abandoned'), none());
        out.node(tree((inner) => element(inner, 'b', () => inner.node(parse('<c/>')))));
      }),
    '<a>before<b><c/></b></a>',
  );
});

t.test('released trees leave no trace, unless they are pinned or referred to', async (t) => {
  const small = (text) => tree((out) => element(out, 'a', () => out.text(text)));
  withTrees(() => {
    const kept = parse('<k>kept</k>');
    const { count: mark, textLength } = nodes;
    const seen = [];
    for (let round = 0; round < 3; round++) {
      const root = small(`text ${round}`);
      namespaceNodes(root + 1);
      seen.push([root, stringValue(root), stringValue(kept), documentOf(root).serial]);
      nodes.release(mark);
    }
    t.same(
      seen,
      [0, 1, 2].map((round) => [mark, `text ${round}`, 'kept', round + 1]),
    );
    t.same(
      [nodes.count, nodes.textLength, nodes.documents.length, nodes.namespaceNodes.size],
      [mark, textLength, 1, 0],
    );

    const out = new SequenceOutput(undefined);
    out.node(small('referred to'));
    out.release(mark);
    t.equal(nodes.count, mark + 3);
    nodes.pin();
    small('dropped');
    nodes.release(mark);
    t.equal(nodes.count, mark + 3);
  });
});

t.test('a tree under construction meets the memory limit', async (t) => {
  nodes.byteLimit = 1 << 20;
  t.teardown(() => void (nodes.byteLimit = Infinity));
  const endless = (out) => {
    for (;;) element(out, 'a');
  };
  t.equal(errorOf(() => withTrees(() => tree(endless))).code, 'memory-limit');
  t.equal(withTrees(() => stringValue(tree((out) => out.text('x'.repeat(900_000))))).length, 900_000);
});
