// Documents with inclusions. A system test holds each expected result, and each failure, to xmllint's.

export const XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"';

const included = {
  'b.xml': '<?p?><b><c xml:id="one">1</c><c><d n="1"/><d n="2"/></c></b><!--end-->',
  'dtd.xml': '<!DOCTYPE b [<!ATTLIST c id ID #IMPLIED><!ENTITY e "entity">]><b><c id="two">&e;</c></b>',
  'ns.xml': '<b xmlns="urn:b"><c/></b>',
  'sub/outer.xml': `<outer ${XI}><xi:include href="deep/inner.xml"/><xi:include href="../t.txt" parse="text"/></outer>`,
  'sub/deep/inner.xml': '<inner/>',
  'sub/based.xml': '<based xml:base="deep/"/>',
  'sub/only.xml': `<xi:include ${XI} href="deep/inner.xml"/>`,
  'back.xml': `<back ${XI}><xi:include href="forth.xml"/></back>`,
  'forth.xml': `<forth ${XI}><xi:include href="back.xml"/></forth>`,
  'broken.xml': '<b>',
  't.txt': 'a < é',
  'latin.txt': Buffer.from('é', 'latin1'),
};

const include = (attributes, fallback?) =>
  `<xi:include ${attributes}>${fallback === undefined ? '' : `<xi:fallback>${fallback}</xi:fallback>`}</xi:include>`;
const pointing = (pointer, href = 'b.xml') => include(`href="${href}" xpointer="${pointer}"`);

/** The content of the root element, and what becomes of it or the error. */
export const cases: Record<string, [string, string | RegExp]> = {
  whole: [include('href="b.xml"'), '<?p?><b><c xml:id="one">1</c><c><d n="1"/><d n="2"/></c></b><!--end-->'],
  text: [`(${include('href="t.txt" parse="text"')})`, '(a &lt; é)'],
  encoding: [include('href="latin.txt" parse="text" encoding="ISO-8859-1"'), 'é'],
  shorthand: [pointing('one') + pointing('two', 'dtd.xml'), '<c xml:id="one">1</c><c id="two">entity</c>'],
  element: [pointing('element(none) other(a^)) element(/1/2/2)'), '<d n="2"/>'],
  xpointer: [
    pointing('xpointer(//d)') + pointing('xmlns(p=urn:b)xpointer(//p:c)', 'ns.xml'),
    '<d n="1"/><d n="2"/><c xmlns="urn:b"/>',
  ],
  own: [`<e xml:id="e"><f/></e>${include('xpointer="element(e/1)"')}`, '<e xml:id="e"><f/></e><f/>'],
  nested: [
    include('href="sub/outer.xml"'),
    '<outer xml:base="sub/outer.xml"><inner xml:base="deep/inner.xml"/>a &lt; é</outer>',
  ],
  'own-base': [include('href="sub/based.xml"'), '<based xml:base="sub/deep/"/>'],
  'under-base': [
    `<e xml:base="sub/deep/">${include('href="inner.xml"')}</e>`,
    '<e xml:base="sub/deep/"><inner/></e>',
  ],
  'root-included': [include('href="sub/only.xml"'), '<inner xml:base="sub/deep/inner.xml"/>'],
  fallback: [
    include('href="none.xml"', `<f/>${pointing('one')}`) + include('href="none.txt" parse="text"', ''),
    '<f/><c xml:id="one">1</c>',
  ],
  'pointer-fallback': [include('href="b.xml" xpointer="none"', 'f'), 'f'],
  missing: [include('href="none.xml"'), /none.xml does not exist/],
  'no-match': [pointing('none'), /finds nothing/],
  'bad-pointer': [pointing('element(/1'), /not an XPointer/],
  attribute: [pointing('xpointer(//@n)'), /finds an attribute/],
  fragment: [include('href="b.xml#one"'), '<c xml:id="one">1</c>'],
  'bad-parse': [include('href="b.xml" parse="html"'), /parse must be/],
  loop: [include('href="back.xml"'), /back.xml includes itself/],

  'ill-formed': [include('href="broken.xml"'), /\bb\b/],
};

export const files = {
  ...included,
  ...Object.fromEntries(
    Object.entries(cases).map(([name, [content]]) => [`case-${name}.xml`, `<a ${XI}>\n${content}</a>`]),
  ),
};

export const contentOf = (serialized: string): string => /<a [^>]*>\n(.*)<\/a>/s.exec(serialized)?.[1];
