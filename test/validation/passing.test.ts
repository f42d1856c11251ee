// What a client and a stylesheet learn of a validation that passed.

import t from 'tap';
import { BROWSER, startServer } from '../support/server.js';
import { valueOf, writing } from '../support/xslt.js';
import { NUMBERS, POSITIVE } from './schemas.js';

const REPORT = "document('applyxslt:validation-report')";
const SHOWS = valueOf(`concat(${REPORT}//*[@severity]/@severity, ' on ', ${REPORT}//*[@severity]/@line)`);
const { request } = await startServer(t, {
  'numbers.xsd': NUMBERS,
  'positive.sch': POSITIVE,
  'clean.xml': '<list><n>1</n></list>',
  'big.xml': '<list>\n<n>101</n></list>',
  'bad.xml': '<list><n>x</n></list>',
  'one.xsl': writing(SHOWS),
  'three.xsl': writing(SHOWS, { version: '3.0' }),
  'long.xsl': writing('x'.repeat(200_000)),
  'asks.xsl': writing(valueOf(`count(${REPORT})`)),
});
const SCHEMAS = 'xslt.schema=/numbers.xsd&xslt.schema=/positive.sch';
const get = (name, query, options?) => request(`/transform/${name}.xml?${SCHEMAS}&${query}`, options);

t.test('the header, also of a streamed and of a cached result', async (t) => {
  for (const name of ['one', 'one', 'long', 'long']) {
    const { headers } = await get('big', `xslURL=/${name}.xsl`);
    t.equal(headers['x-xslt-findings'], 'errors=0, warnings=1, notes=0', name);
  }
  t.equal((await get('clean', 'xslURL=/one.xsl')).headers['x-xslt-findings'], undefined);
});

t.test('a stylesheet reads the report', async (t) => {
  for (const name of ['one', 'three'])
    t.equal((await get('big', `xslURL=/${name}.xsl`)).text, 'warning on 2', name);
  t.equal((await request('/transform/big.xml?xslURL=/asks.xsl')).text, '0');
});

t.test('a report names the document and the schemas that ran', async (t) => {
  const both = ['/numbers.xsd', '/positive.sch'];
  t.has((await get('clean', 'xslt.report=json')).json, { document: '/clean.xml', schemas: both });
  const { document, schemas } = (await get('bad', '')).json;
  t.same([document, schemas], ['/bad.xml', ['/numbers.xsd']]);
  t.match((await get('bad', '', { headers: BROWSER })).text, 'Checked against /numbers.xsd.');
});
