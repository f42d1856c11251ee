// Where Serialization 3.1 leaves a choice, the expected text is Saxon-HE 9.9's. test/system/xpath31-tables.test.ts checks that.

const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const META = '<meta http-equiv="Content-Type" content="text/html; charset=UTF-8"';
const LONG = 'v'.repeat(60);
const PARAMETERS =
  '<serialization-parameters xmlns="http://www.w3.org/2010/xslt-xquery-serialization">' +
  '<item-separator value="|"/></serialization-parameters>';

const page = (namespace) =>
  `<html ${namespace}><head><meta http-equiv="content-type" content="x"/><script>a&lt;b</script></head>` +
  '<body><p>a<br/>&#160;</p><p/><a href="é b" title="&lt;&amp;{"/><input checked="checked"/></body></html>';

/** A document, the attributes of xsl:output, and the text that it gives or the error with which it fails. */
export const documents = [
  {
    xml: '<!--c--><a><b>t<i>x</i><i>y</i> z</b> <k><!--c--></k><e xml:space="preserve"><f/></e></a>',
    output: { indent: 'yes' },
    gives: `${DECLARATION}\n<!--c-->\n<a>\n   <b>t<i>x</i>\n      <i>y</i> z</b>\n   <k><!--c--></k>\n   <e xml:space="preserve"><f/></e>\n</a>\n`,
  },
  {
    xml: `<a xmlns:q="u" b="${LONG}" c="1"/>`,
    output: { indent: '1', 'omit-xml-declaration': 'true' },
    gives: `<a xmlns:q="u"\n   b="${LONG}"\n   c="1"/>\n`,
  },
  {
    xml: '<a b="&quot;&#10;é"><c>x]]&gt;€y</c></a>',
    output: { encoding: 'us-ascii', 'doctype-system': 's', 'cdata-section-elements': 'c' },
    gives:
      '<?xml version="1.0" encoding="us-ascii"?>\n<!DOCTYPE a\n  SYSTEM "s">\n' +
      '<a b="&#34;&#xA;&#xe9;"><c><![CDATA[x]]]]><![CDATA[>]]>&#x20ac;<![CDATA[y]]></c></a>',
  },
  {
    xml: '<a>A&#x301;</a>',
    output: { 'normalization-form': 'NFC', 'byte-order-mark': 'yes' },
    gives: `\ufeff${DECLARATION}<a>Á</a>`,
  },
  { xml: '<a b="«">«&lt;</a>', characterMap: { '«': '<%' }, gives: `${DECLARATION}<a b="<%"><%&lt;</a>` },
  {
    xml: page(''),
    isHtml5: true,
    gives:
      `<!DOCTYPE HTML>\n<html>\n   <head>\n      ${META}><script>a<b</script></head>\n   <body>\n      <p>a<br>&nbsp;</p>\n` +
      '      <p></p><a href="%C3%A9 b" title="<&{"></a><input checked></body>\n</html>',
  },
  {
    xml: page(XHTML),
    output: { indent: 'no' },
    gives:
      `${DECLARATION}<html ${XHTML}><head>${META} /><script>a&lt;b</script></head><body><p>a<br />\u00a0</p><p></p>` +
      '<a href="%C3%A9 b" title="&lt;&amp;{"></a><input checked="checked" /></body></html>',
  },
  {
    xml: '<p xmlns:s="http://www.w3.org/2000/svg"><s:svg><s:g s:a=""/></s:svg></p>',
    output: { method: 'html', indent: 'no' },
    isHtml5: true,
    gives:
      '<p><svg xmlns="http://www.w3.org/2000/svg"><g xmlns:s="http://www.w3.org/2000/svg" s:a=""></g></svg></p>',
  },
  { xml: '<a/>', output: { indent: 'YES' }, fails: 'XTSE0020' },
  { xml: '<a/>', output: { encoding: 'none' }, fails: 'SESU0007' },
  { xml: '<é/>', output: { encoding: 'us-ascii' }, fails: 'SERE0008' },
  { xml: '<a>é</a>', output: { method: 'text', encoding: 'us-ascii' }, fails: 'SERE0008' },
  { xml: '<a/>', output: { 'omit-xml-declaration': 'yes', standalone: 'no' }, fails: 'SEPM0009' },
  { xml: '<a/>', output: { 'undeclare-prefixes': 'yes' }, fails: 'SEPM0010' },
  { xml: '<a/>', output: { 'normalization-form': 'other' }, fails: 'SESU0011' },
  { xml: '<html/>', output: { version: '7' }, fails: 'SESU0013' },
  { xml: '<html>&#x80;</html>', output: { version: '4.01' }, fails: 'SERE0014' },
  { xml: '<html><?p >?></html>', fails: 'SERE0015' },
];

/** Calls of fn:serialize, each with its result or error code. */
export const expressions = [
  [
    `serialize(map{'a': [2.5, 1e10, true(), (), 'x/é', parse-xml('<b/>')]}, map{'method': 'json'})`,
    '{"a":[2.5,10000000000,true,null,"x\\/é","<b\\/>"]}',
  ],
  [
    `serialize((map{2: ()}, [1e0, (2, 'a"')], xs:date('2020-01-01'), abs#1), map{'method': 'adaptive'})`,
    'map{2:()}\n[1.0e0,(2,"a""")]\nxs:date("2020-01-01")\nfn:abs#1',
  ],
  [`serialize((1, parse-xml('<a/>'), [2, 3]), parse-xml('${PARAMETERS}')/*)`, '1|<a/>|2|3'],
  ['serialize(map{})', 'SENR0001'],
  [`serialize('text', map{'doctype-system': 's'})`, 'SEPM0004'],
  [`serialize(1, map{'indent': 'yes'})`, 'XPTY0004'],
  [`serialize(1 div 0e0, map{'method': 'json'})`, 'SERE0020'],
  [`serialize(true#0, map{'method': 'json'})`, 'SERE0021'],
  [`serialize(map{1: 1, '1': 1}, map{'method': 'json'})`, 'SERE0022'],
  [`serialize((1, 2), map{'method': 'json'})`, 'SERE0023'],
];
