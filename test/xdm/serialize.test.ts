// Where Serialization 3.1 leaves a choice, the expected text is Saxon-HE 9.9's.

import fc from 'fast-check';
import t from 'tap';
import { parseParameter } from '#dist/xdm/serialize/parameters.js';
import { openResult } from '#dist/xdm/serialize/result.js';
import { names } from '#dist/xml/names.js';
import { parseXml } from '#dist/xml/parse.js';
import { Literal } from '#dist/xml/serialize/packed.js';
import { stringValue } from '#dist/xml/string-value.js';
import { withTrees } from '#dist/xml/tree.js';
import { compileXPath } from '#dist/xpath31/compile.js';
import { DynamicContext } from '#dist/xpath31/dynamic-context.js';
import { errorOf, resourceOf } from '../xml/reading.js';

const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const META = '<meta http-equiv="Content-Type" content="text/html; charset=UTF-8"';
const parse = (text) => parseXml(resourceOf(text)).root;

function bytesOf(write, parameters) {
  const chunks = [];
  withTrees(() => {
    const out = openResult(parameters, { start() {}, write: (chunk) => chunks.push(Buffer.from(chunk)) });
    write(out);
    out.end();
  });
  return Buffer.concat(chunks);
}

function written(xml, attributes = '', more = {}) {
  const parameters = [...attributes.matchAll(/([\w-]+)=(\S+)/g)].map(([, name, value]) =>
    parseParameter(name, value, new Map(), 'XTSE0020'),
  );
  return bytesOf((out) => out.node(parse(xml)), Object.assign({}, ...parameters, more)).toString();
}

const evaluate = (expression) =>
  withTrees(() => {
    const namespaces = new Map([['xs', 'http://www.w3.org/2001/XMLSchema']]);
    return compileXPath(expression, { namespaces })(new DynamicContext({ resolver: undefined }))[0];
  });

t.test('the xml method', async (t) => {
  t.equal(
    written(
      '<!--c--><a><b>t<i>x</i><i>y</i> z</b> <k><!--c--></k><e xml:space="preserve"><f/></e></a>',
      'indent=yes',
    ),
    `${DECLARATION}\n<!--c-->\n<a>\n   <b>t<i>x</i>\n      <i>y</i> z</b>\n   <k><!--c--></k>\n   <e xml:space="preserve"><f/></e>\n</a>\n`,
  );
  const long = 'v'.repeat(60);
  t.equal(
    written(`<a xmlns:q="u" b="${long}" c="1"/>`, 'indent=1 omit-xml-declaration=true'),
    `<a xmlns:q="u"\n   b="${long}"\n   c="1"/>\n`,
  );
  t.equal(
    written(
      '<a b="&quot;&#10;é"><c>x]]&gt;€y</c></a>',
      'encoding=us-ascii doctype-system=s cdata-section-elements=c',
    ),
    '<?xml version="1.0" encoding="us-ascii"?>\n<!DOCTYPE a\n  SYSTEM "s">\n' +
      '<a b="&#34;&#xA;&#xe9;"><c><![CDATA[x]]]]><![CDATA[>]]>&#x20ac;<![CDATA[y]]></c></a>',
  );
  t.equal(
    written('<a>A&#x301;</a>', 'normalization-form=NFC byte-order-mark=yes'),
    `\ufeff${DECLARATION}<a>Á</a>`,
  );
  t.equal(
    written('<a b="«">«&lt;</a>', '', { characterMap: { '«': '<%' } }),
    `${DECLARATION}<a b="<%"><%&lt;</a>`,
  );
});

t.test('the html and xhtml methods', async (t) => {
  const page = (namespace) =>
    `<html ${namespace}><head><meta http-equiv="content-type" content="x"/><script>a&lt;b</script></head>` +
    '<body><p>a<br/>&#160;</p><p/><a href="é b" title="&lt;&amp;{"/><input checked="checked"/></body></html>';
  t.equal(
    written(page('')),
    `<!DOCTYPE HTML>\n<html>\n   <head>\n      ${META}><script>a<b</script></head>\n   <body>\n      <p>a<br>&nbsp;</p>\n` +
      '      <p></p><a href="%C3%A9 b" title="<&{"></a><input checked></body>\n</html>',
  );
  t.equal(
    written(page(XHTML), 'indent=no'),
    `${DECLARATION}<html ${XHTML}><head>${META} /><script>a&lt;b</script></head><body><p>a<br />\u00a0</p><p></p>` +
      '<a href="%C3%A9 b" title="&lt;&amp;{"></a><input checked="checked" /></body></html>',
  );
  t.equal(
    written(
      '<p xmlns:s="http://www.w3.org/2000/svg"><s:svg><s:g s:a=""/></s:svg></p>',
      'method=html indent=no',
    ),
    '<p><svg xmlns="http://www.w3.org/2000/svg"><g xmlns:s="http://www.w3.org/2000/svg" s:a=""></g></svg></p>',
  );
});

t.test('what cannot be written is an error', async (t) => {
  for (const [code, xml, attributes] of [
    ['XTSE0020', '<a/>', 'indent=YES'],
    ['SESU0007', '<a/>', 'encoding=none'],
    ['SERE0008', '<é/>', 'encoding=us-ascii'],
    ['SERE0008', '<a>é</a>', 'method=text encoding=us-ascii'],
    ['SEPM0009', '<a/>', 'omit-xml-declaration=yes standalone=no'],
    ['SEPM0010', '<a/>', 'undeclare-prefixes=yes'],
    ['SESU0011', '<a/>', 'normalization-form=other'],
    ['SESU0013', '<html/>', 'version=7'],
    ['SERE0014', '<html>&#x80;</html>', 'version=4.01'],
    ['SERE0015', '<html><?p >?></html>', ''],
  ]) {
    t.equal(errorOf(() => written(xml, attributes)).w3cCode, code, attributes);
  }
  for (const [code, expression] of [
    ['SENR0001', 'serialize(map{})'],
    ['SEPM0004', `serialize('text', map{'doctype-system': 's'})`],
    ['XPTY0004', `serialize(1, map{'indent': 'yes'})`],
    ['SERE0020', `serialize(1 div 0e0, map{'method': 'json'})`],
    ['SERE0021', `serialize(true#0, map{'method': 'json'})`],
    ['SERE0022', `serialize(map{1: 1, '1': 1}, map{'method': 'json'})`],
    ['SERE0023', `serialize((1, 2), map{'method': 'json'})`],
  ]) {
    t.equal(errorOf(() => evaluate(expression)).w3cCode, code, expression);
  }
});

t.test('fn:serialize', async (t) => {
  t.equal(
    evaluate(`serialize(map{'a': [2.5, 1e10, true(), (), 'x/é', parse-xml('<b/>')]}, map{'method': 'json'})`),
    '{"a":[2.5,10000000000,true,null,"x\\/é","<b\\/>"]}',
  );
  t.equal(
    evaluate(
      `serialize((map{2: ()}, [1e0, (2, 'a"')], xs:date('2020-01-01'), abs#1), map{'method': 'adaptive'})`,
    ),
    'map{2:()}\n[1.0e0,(2,"a""")]\nxs:date("2020-01-01")\nfn:abs#1',
  );
  const parameters =
    '<serialization-parameters xmlns="http://www.w3.org/2010/xslt-xquery-serialization">' +
    '<item-separator value="|"/></serialization-parameters>';
  t.equal(evaluate(`serialize((1, parse-xml('<a/>'), [2, 3]), parse-xml('${parameters}')/*)`), '1|<a/>|2|3');
});

t.test('any text reads back the same, from a string, a literal or the store', async (t) => {
  const pieces = ['<', '&', '"', ']]>', ']', '\r', '\n', '\x85', '\u2028', 'é', '’', '😀', 'x'.repeat(1023)];
  const text = fc.array(fc.constantFrom(...pieces), { minLength: 1 }).map((list) => list.join(''));
  const encoding = fc.constantFrom('UTF-8', 'UTF-16', 'ISO-8859-1', 'US-ASCII');
  const name = names.intern('', 'a', '');
  const property = fc.property(text, encoding, fc.boolean(), (value, encoding, isCdata) => {
    const write = (out) => {
      const stored = parse(
        `<s>${value.replace(/[^x]/gu, (character) => `&#${character.codePointAt(0)};`)}</s>`,
      );
      out.startElement(name, names.emptyScope);
      out.attributeFrom(name, stored);
      out.text(value);
      out.literalText(new Literal(value));
      out.textFrom(stored);
      out.endElement();
    };
    const bytes = bytesOf(write, { encoding, cdataSectionElements: isCdata ? ['a'] : [] });
    return withTrees(() => {
      const root = parse(bytes);
      return stringValue(root) === value.repeat(3) && stringValue(root + 2) === value;
    });
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 31, numRuns: 200 }));
});
