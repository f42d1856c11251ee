// What a run tells its caller besides the result.

import t from 'tap';
import { transformWith } from '../support/file-transform.js';
import { rows } from '../support/xslt.js';
import { each, filesOf, module, root, TEXT, value } from './case.js';
import { BASE, resolverOf, transform } from './harness.js';

const types = [
  ['', '<a/>', { method: 'xml', mediaType: 'text/xml', encoding: 'UTF-8' }],
  ['', '<html/>', { method: 'html', mediaType: 'text/html' }],
  ['', 'text<html/>', { method: 'xml' }],
  ['method="text" encoding="iso-8859-1"', '', { mediaType: 'text/plain', encoding: 'ISO-8859-1' }],
  ['media-type="image/svg+xml"', '<svg/>', { method: 'xml', mediaType: 'image/svg+xml' }],
];
for (const [output, body, type] of types) {
  t.has(await transform(filesOf({ output, body })), type, `the type of ${body} with <xsl:output ${output}/>`);
}

const volatility = [
  ['date:date-time()', true],
  ['date:year()', true],
  ['math:random()', true],
  ["dyn:evaluate('date:time()')", true],
  ["date:year('2000')", false],
  ['generate-id()', false],
];
for (const [expression, expected] of volatility) {
  let isVolatile = false;
  await transform(filesOf({ body: value(expression) }), { onVolatile: () => (isVolatile = true) });
  t.equal(isVolatile, expected, `whether ${expression} keeps a result from being cached`);
}

t.test('a long result leaves in pieces', async (t) => {
  const xml = rows(20_000);
  const { chunks, text } = await transform(filesOf({ xml, body: '<xsl:copy-of select="."/>' }));
  t.ok(chunks.length > 2);
  t.equal(text.trimEnd(), xml);
});

t.test('text can be sorted as browsers sort it', async (t) => {
  const body = each('//i', `<xsl:sort/>${value('.')}`);
  const files = filesOf({ body, output: TEXT, xml: '<l><i>b</i><i>é</i><i>Z</i><i>a</i><i>B</i></l>' });
  t.equal((await transform(files, { sortsLikeBrowser: true })).text, 'aBbéZ');
});

t.test('an embedded stylesheet', async (t) => {
  const embedded = module(`<xsl:output method="text"/>${root(value('page/@title'))}`).replace(
    ' ',
    ' id="style" ',
  );
  const resolver = resolverOf({ 'page.xml': `<page title="Hello">${embedded}</page>` });
  const run = (id) => transformWith(resolver, `${BASE}page.xml#${id}`, `${BASE}page.xml`);
  t.equal((await run('style')).text, 'Hello');
  await t.rejects(run('other'), { message: /other/ });
});
