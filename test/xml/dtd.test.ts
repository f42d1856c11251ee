import t from 'tap';
import { ApplyXsltError } from '#dist/errors.js';
import { baseUriOf, kindOf, NodeKind, nodes } from '#dist/xml/tree.js';
import { errorOf, filesOf, inspecting, read, SITE } from './reading.js';

const withFiles = (files) => ({ readEntity: filesOf(files) });

t.test('the internal subset', async (t) => {
  for (const [subset, body, expected] of [
    ['<!ENTITY e "<b>&f;</b>"><!ENTITY f "1"><!ENTITY f "2">', '<a>&e;&e;</a>', '<a><b>1</b><b>1</b></a>'],
    [`<!ENTITY e '"&#38;#60;&#13;'>`, '<a b="&e;">&e;</a>', '<a b="&quot;&lt; ">&quot;&lt;&#13;</a>'],
    [
      '<!ATTLIST a b CDATA " 1 " c NMTOKENS " 1  2 " d (x|y) #IMPLIED>',
      '<a d=" x"/>',
      '<a b=" 1 " c="1 2" d="x"></a>',
    ],
    ['<!ATTLIST a b CDATA "1"><!ATTLIST a b CDATA "2" c CDATA "3">', '<a c="4"/>', '<a b="1" c="4"></a>'],
    ['<!ATTLIST p:a xmlns:p CDATA #FIXED "u" p:b CDATA "1">', '<p:a/>', '<p:a p:b="1" xmlns:p="u"></p:a>'],
    [`<!ENTITY % p "<!ENTITY e 'x'>">%p;`, '<a>&e;</a>', '<a>x</a>'],
    ['<!ENTITY __proto__ "x">', '<a>&__proto__;</a>', '<a>x</a>'],
  ]) {
    t.equal(read(`<!DOCTYPE a [${subset}]>${body}`), expected, subset);
  }
});

t.test('the external subset, with modules, conditional sections and another encoding', async (t) => {
  const files = {
    'dtd/main.dtd': `<!ENTITY % draft "IGNORE"><!ENTITY % common "b CDATA 'plain'">
      <![%draft;[ <!ENTITY status "draft"> <![IGNORE[ <!ENTITY ]]> ]]>
      <!ENTITY status "final"><!ATTLIST a %common;>
      <!ENTITY % module SYSTEM "module.ent">%module;`,
    'dtd/module.ent': '<!ENTITY chapter SYSTEM "../text/one.xml">',
    'text/one.xml': Buffer.from('<?xml encoding="ISO-8859-1"?>é\r\n', 'latin1'),
  };
  const body = '<a>&status; &chapter;</a>';
  t.equal(
    read(`<!DOCTYPE a SYSTEM "dtd/main.dtd">${body}`, withFiles(files)),
    '<a b="plain">final é&#10;</a>',
  );
  t.equal(
    read(`<!DOCTYPE a SYSTEM "dtd/main.dtd" [<!ENTITY % draft "INCLUDE">]>${body}`, withFiles(files)),
    '<a b="plain">draft é&#10;</a>',
  );
});

t.test('IDs, unparsed entities and base URIs', async (t) => {
  const source = `<!DOCTYPE a [<!ATTLIST b key ID #IMPLIED><!ENTITY logo SYSTEM "img/logo.png" NDATA png>
    <!ENTITY outer SYSTEM "x/outer.xml"><!ENTITY inner SYSTEM "y/inner.xml">]><a>text&outer;<b key=" k "/></a>`;
  inspecting(
    source,
    withFiles({ 'x/outer.xml': '<c>&inner;</c><d/>', 'y/inner.xml': '<e/>' }),
    ({ root, facts }) => {
      const bases = [];
      for (let node = root; node < nodes.end[root]; node++) {
        if (kindOf(node) === NodeKind.Element) bases.push(baseUriOf(node).replace(SITE, ''));
      }
      t.strictSame(bases, ['doc.xml', 'x/outer.xml', 'y/inner.xml', 'x/outer.xml', 'doc.xml']);
      t.strictSame([...facts.ids], [['k', 6]]);
      t.strictSame([...facts.unparsedEntities], [['logo', `${SITE}img/logo.png`]]);
    },
  );
});

const refuse = () => {
  throw new ApplyXsltError('refused', 'Not from there.');
};

for (const [how, options] of Object.entries({
  'no reader': {},
  missing: withFiles({}),
  refused: { readEntity: refuse },
})) {
  t.test(`what cannot be read: ${how}`, async (t) => {
    const doctype = '<!DOCTYPE a PUBLIC "-//X//EN" "http://other.test/a.dtd" [<!ENTITY copy "mine">]>';
    t.equal(
      read(`${doctype}<a b="&eacute;">&nbsp;&copy;&LT;&AMP;</a>`, options),
      '<a b="é">\xA0mine&lt;&amp;</a>',
    );
    t.equal(
      read('<!DOCTYPE a [<!ENTITY % p SYSTEM "p.ent">%p;<!ENTITY e "1">]><a>&e;&euro;</a>', options),
      '<a>1€</a>',
    );
    for (const name of ['product', 'constructor']) {
      t.match(
        errorOf(() => read(`${doctype}<a>&${name};</a>`, options)),
        { code: 'document-malformed', message: /not declared/ },
      );
    }
    const external = '<!DOCTYPE a [<!ENTITY e SYSTEM "secret.txt">]>';
    t.match(
      errorOf(() => read(`${external}<a>&e;</a>`, options)),
      { code: 'document-malformed', message: /external entity &e;/ },
    );
    t.equal(read(`${external}<a/>`, options), '<a></a>');
  });
}

t.test('a failure to read, other than a refusal, is passed on', async (t) => {
  const readEntity = () => {
    throw new ApplyXsltError('upstream-failed', 'Down.');
  };
  t.equal(errorOf(() => read('<!DOCTYPE a SYSTEM "a.dtd"><a/>', { readEntity })).code, 'upstream-failed');
});

t.test('a declaration that needs a skipped module is dropped, and the rest hold', async (t) => {
  const dtd = `<!ENTITY % types SYSTEM "http://other.test/types.ent">%types;
    <!ATTLIST a href %URI; "a>b"><!ELEMENT a (%inline;)*><![%switch;[ <!ENTITY e "0"> ]]>
    <!ENTITY e "%lost;"><!ENTITY e "1"><!ATTLIST a b CDATA "2">`;
  t.equal(read('<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>', withFiles({ 'a.dtd': dtd })), '<a b="2">1</a>');
});

t.test('an entity that a whole external DTD lacks is left out with a warning', async (t) => {
  const warnings = [];
  const options = { ...withFiles({ 'a.dtd': '' }), onWarning: (warning) => warnings.push(warning) };
  t.equal(read('<!DOCTYPE a SYSTEM "a.dtd">\n<a>1&nbsp;2</a>', options), '<a>12</a>');
  t.match(warnings, [{ message: /&nbsp;/, line: 2, column: 5 }]);
});

t.test('a fault in an entity is placed in the file that has it', async (t) => {
  const doctype = `<!DOCTYPE a [<!ENTITY open "<b>"><!ENTITY close "</a>"><!ENTITY loop "&loop;"><!ENTITY file SYSTEM "e.xml">]>\n`;
  for (const [body, file, line, column, message] of [
    ['<a>&open;</b></a>', 'doc.xml', 2, 4, /Expected <\/b>.*&open;/],
    ['<a>&close;', 'doc.xml', 2, 4, /did not open/],
    ['<a>&loop;</a>', 'doc.xml', 2, 4, /refers to itself/],
    ['<a b="&file;"/>', 'doc.xml', 2, 7, /external/],
    ['<a>&file;</a>', 'e.xml', 3, 4, /found <\/c>/],
  ]) {
    const error = errorOf(() => read(doctype + body, withFiles({ 'e.xml': '\n\n<b></c>' })));
    t.match(error, { code: 'document-malformed', file: SITE + file, line, column, message }, body);
  }
});
