import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import iconv from 'iconv-lite';
import t from 'tap';
import { ApplyXsltError } from '#dist/errors.js';
import { compile, templates, temporaryFolder, thrownBy } from './harness.js';

const secondary = join(temporaryFolder(), 'secondary.xml');
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

const { call } = await compile({
  'main.xsl': templates(
    {
      xml: '<a t="é€я">é€я😀<c>é€я😀</c></a>',
      html: '<xsl:comment>first</xsl:comment><HTML><head><title>é€я</title></head><br/></HTML>',
      xhtml: '<html xmlns="http://www.w3.org/1999/xhtml"><head/></html>',
      meta: '<html><head><meta charset="utf-8"/></head></html>',
      mixed: '<a/><xsl:result-document><b/></xsl:result-document>',
      foreign: '<html xmlns="urn:other"/>',
      late: 'text<html/>',
      empty: '',
      map: `<xsl:sequence select="map { 'k': 'é😀' }"/>`,
      mapped: '<a>~</a>',
      long: `<r><xsl:for-each select="1 to 20000"><i>é<xsl:value-of select="."/></i></xsl:for-each>
        <xsl:message>end</xsl:message></r>`,
      computed: `<xsl:result-document method="{'te' || 'xt'}" media-type="a/b+c" encoding="windows-1252"
        >€</xsl:result-document>`,
      named: `<xsl:result-document format="p:json"><xsl:sequence select="[1]"/></xsl:result-document>`,
      marked: '<xsl:result-document href="" method="text" byte-order-mark="yes">a,b</xsl:result-document>',
      old: '<xsl:result-document format="old"><p/></xsl:result-document>',
      twice: '<xsl:result-document method="text"/><xsl:result-document method="xml"/>',
      secondary: `<xsl:result-document href="${pathToFileURL(secondary)}"><b/></xsl:result-document><a/>`,
    },
    `<xsl:output version="1.0" indent="no" cdata-section-elements="c" use-character-maps="m"/>
    <xsl:output name="p:json" method="json"/>
    <xsl:output name="old" method="html" version="4.01" encoding="KOI8-R"/>
    <xsl:character-map name="m"><xsl:output-character character="~" string="&amp;nbsp;"/></xsl:character-map>`,
    'xmlns:p="urn:p"',
  ),
});

t.test('the method really used', async (t) => {
  for (const [name, method, mediaType] of [
    ['xml', 'xml', 'text/xml'],
    ['html', 'html', 'text/html'],
    ['xhtml', 'xhtml', 'application/xhtml+xml'],
    ['foreign', 'xml', 'text/xml'],
    ['late', 'xml', 'text/xml'],
    ['named', 'json', 'application/json'],
  ]) {
    t.same(call(name).type, { method, mediaType, encoding: 'UTF-8' }, name);
  }
  t.match(call('html').text, /<br><\/HTML>$/);
  t.equal(call('mapped').text, `${DECLARATION}<a>&nbsp;</a>`);
  t.has(call('empty'), { text: '', type: { method: 'xml' } });
  t.equal(call('empty').bytes.length, 0);
});

t.test('overrides', async (t) => {
  const output = { standalone: true, doctypeSystem: 's', cdataSectionElements: ['a'], mediaType: 'a/b' };
  const { text, type } = call('xml', { output });
  t.match(text, /standalone="yes"\?>\s*<!DOCTYPE a\s+SYSTEM "s">\s*<a t="é€я"><!\[CDATA\[/);
  t.equal(type.mediaType, 'a/b');
  t.equal(call('xml', { output: { method: 'text' } }).text, 'é€я😀é€я😀');
  t.match(call('html', { output: { indent: true, version: '4.0' } }).text, /\n +<head>/);
  t.equal(call('map', { output: { method: 'json' } }).text, '{"k":"é😀"}');
});

t.test('declaration, meta element, type and bytes agree', async (t) => {
  for (const [encoding, text, cdata] of [
    ['ISO-8859-1', 'é&#8364;&#1103;', 'é]]>&#8364;<![CDATA[]]>&#1103;<![CDATA[]]>&#128512;<![CDATA['],
    ['WINDOWS-1252', 'é€&#1103;', 'é€]]>&#1103;<![CDATA[]]>&#128512;<![CDATA['],
    ['SHIFT_JIS', '&#233;&#8364;я', ']]>&#233;<![CDATA[]]>&#8364;<![CDATA[я]]>&#128512;<![CDATA['],
    ['UTF-16', 'é€я', 'é€я😀'],
  ]) {
    const decoded = (name) => iconv.decode(call(name, { output: { encoding } }).bytes, encoding);
    const face = encoding === 'UTF-16' ? '😀' : '&#128512;';
    t.equal(call('xml', { output: { encoding } }).type.encoding, encoding);
    t.equal(
      decoded('xml'),
      `<?xml version="1.0" encoding="${encoding}"?><a t="${text}">${text}${face}<c><![CDATA[${cdata}]]></c></a>`,
    );
    t.match(decoded('html'), `content="text/html; charset=${encoding}"><title>${text}</title>`);
    for (const name of ['xhtml', 'meta']) t.notMatch(decoded(name), /UTF-8/i);
  }
  t.equal(
    call('map', { output: { method: 'json', encoding: 'US-ASCII' } }).text,
    '{"k":"\\u00e9\\ud83d\\ude00"}',
  );
  const lossy = thrownBy(() => call('xml', { output: { method: 'text', encoding: 'ISO-8859-1' } }));
  t.equal(lossy.details.w3cCode, 'SERE0008');
});

t.test('xsl:result-document', async (t) => {
  const { bytes, type } = call('computed');
  t.same([...bytes], [0x80]);
  t.same(type, { method: 'text', mediaType: 'a/b+c', encoding: 'WINDOWS-1252' });
  t.equal(call('named').text, '[1]');
  t.equal(call('marked').text, '\uFEFFa,b');
  t.has(call('old'), { text: '<p></p>', type: { method: 'html', encoding: 'KOI8-R' } });
  for (const name of ['twice', 'mixed']) t.equal(thrownBy(() => call(name)).details.w3cCode, 'XTDE1490');
  t.match(call('secondary'), { text: `${DECLARATION}<a/>`, warnings: [/secondary.xml" is dropped/] });
  t.notOk(existsSync(secondary));
});

t.test('a long result streams', async (t) => {
  const events = [];
  const sink = { start: () => events.push('start'), write: () => events.push('write') };
  call('long', { sink, onMessage: () => events.push('end') });
  t.ok(events.indexOf('end') > 10, 'most of it is written before the stylesheet ends');
  t.same(
    events.filter((event) => event === 'start'),
    ['start'],
  );
  const items = Array.from({ length: 20000 }, (_, index) => `<i>é${index + 1}</i>`);
  t.ok(call('long').text === `${DECLARATION}<r>${items.join('')}</r>`);

  const full = new ApplyXsltError('output-limit', 'Too much.');
  const onMessage = () => t.fail('the run went on');
  const write = () => {
    throw full;
  };
  t.equal(
    thrownBy(() => call('long', { sink: { start() {}, write }, onMessage })),
    full,
  );
});
