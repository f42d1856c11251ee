// The methods themselves, and failures.
/* global XSLTProcessor, document, window */

import { describe, everyWay, fragment, parse, processorOf, sheet, thrownBy, value } from './support.js';

const PARAMETER = `<xsl:param name="p" select="'default'"/>`;
const run = (processor) => describe(processor.transformToFragment(parse('<a/>'), document));
const withParameter =
  (use, select = '$p', top = PARAMETER) =>
  () => {
    const processor = processorOf(sheet(value(select), 'method="text"', top));
    return [use(processor) ?? null, run(processor)];
  };
const given = (what, select) =>
  withParameter((processor) => {
    processor.setParameter(null, 'p', what());
    return processor.getParameter(null, 'p');
  }, select);
const failing = (body, top) => () => everyWay(sheet(body, '', top));

export const methods = {
  'a string parameter': given(() => `it's "é" <&>`),
  'an empty parameter': given(() => ''),
  'a number becomes a string': given(() => 0, 'boolean($p)'),
  'a boolean becomes a string': given(() => false, 'concat($p, boolean($p))'),
  'null as a parameter': given(() => null),
  'undefined as a parameter': given(() => undefined),
  'a node as a parameter': given(() => parse('<a>x</a>')),
  'an array as a parameter': given(() => [1, 2]),
  'a parameter that is not set': withParameter((processor) => processor.getParameter(null, 'p')),
  'a parameter that is not declared': withParameter((processor) => processor.setParameter('', 'q', '1')),
  'a parameter does not set a variable': withParameter(
    (processor) => processor.setParameter('', 'p', '1'),
    '$p',
    '<xsl:variable name="p" select="2"/>',
  ),
  'a parameter that is used but not declared': withParameter(
    (processor) => processor.setParameter('', 'p', '1'),
    '$p',
    '',
  ),
  "a parameter's namespace is ignored": withParameter((processor) => {
    processor.setParameter('urn:a', 'p', '1');
    return processor.getParameter('urn:b', 'p');
  }),
  'a parameter by its expanded name': withParameter(
    (processor) => processor.setParameter('', '{urn:n}p', '1'),
    `$n:p" xmlns:n="urn:n`,
    '<xsl:param xmlns:n="urn:n" name="n:p"/>',
  ),
  ...Object.fromEntries(
    ['removeParameter', 'clearParameters', 'reset'].map((method) => [
      method,
      withParameter((processor) => {
        processor.setParameter(null, 'p', '1');
        const before = run(processor);
        processor[method](null, 'p');
        return [before, processor.getParameter(null, 'p')];
      }),
    ]),
  ),
  'parameters outlast an import': withParameter((processor) => {
    processor.setParameter(null, 'p', '1');
    processor.importStylesheet(sheet(value('$p + 1'), '', PARAMETER));
  }),
  'processors do not share parameters': () => {
    const [first, second] = [1, 2].map(() => processorOf(sheet(value('$p'), '', PARAMETER)));
    first.setParameter(null, 'p', '1');
    return [run(first), run(second)];
  },
  'the shape of the interface': () => ({
    name: XSLTProcessor.name,
    text: String(new XSLTProcessor()),
    own: Object.keys(new XSLTProcessor()),
    methods: Object.keys(XSLTProcessor.prototype)
      .sort()
      .map((name) => [name, XSLTProcessor.prototype[name].length]),
    global: { ...Object.getOwnPropertyDescriptor(window, 'XSLTProcessor'), value: null },
  }),
  'a subclass': () => {
    const processor = new (class extends XSLTProcessor {})();
    processor.importStylesheet(sheet('<p/>'));
    return run(processor);
  },
  'the nodes of another frame': () => {
    const { contentWindow } = document.body.appendChild(document.createElement('iframe'));
    const source = new contentWindow.DOMParser().parseFromString('<a>x</a>', 'text/xml');
    return fragment(sheet(`<p>${value('a')}</p>`), source, contentWindow.document);
  },
  'wrong arguments': () => {
    const processor = processorOf(sheet('<p/>'));
    return [
      () => XSLTProcessor(),
      () => processor.importStylesheet(null),
      () => processor.importStylesheet('<a/>'),
      () => processor.transformToDocument(),
      () => processor.transformToDocument({ nodeType: 9 }),
      () => processor.transformToFragment(null, document),
      () => processor.transformToFragment(parse('<a/>')),
      () => processor.transformToFragment(parse('<a/>'), document.body),
      () => processor.setParameter('p', '1'),
      () => processor.getParameter('p'),
      () => processor.removeParameter('p'),
    ].map(thrownBy);
  },
  'no stylesheet': () => [run(new XSLTProcessor()), new XSLTProcessor().transformToDocument(parse('<a/>'))],
  'a document that is no stylesheet': () => everyWay(parse('<a/>')),
  'a stylesheet that did not parse': () => everyWay(parse('<xsl:stylesheet')),
  'a mistake in an expression': failing(value('1 +')),
  'an unknown function': failing(`<p>${value('nothing()')}</p>`),
  'an unknown template': failing('<p><xsl:call-template name="absent"/></p>'),
  'a message': failing('<p><xsl:message>note</xsl:message></p>'),
  'a message that terminates': failing('<p><xsl:message terminate="yes">stop</xsl:message></p>'),
  'endless recursion': failing(
    '<xsl:call-template name="t"/>',
    '<xsl:template name="t"><b><xsl:call-template name="t"/></b></xsl:template>',
  ),
  'deep recursion': () =>
    fragment(
      sheet(
        '<xsl:call-template name="t"/>',
        'method="text"',
        '<xsl:template name="t"><xsl:param name="n" select="1400"/><xsl:if test="$n"><xsl:call-template name="t"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template>.</xsl:if></xsl:template>',
      ),
    ),
  'a processor works after a failure': () => {
    const processor = processorOf(sheet('<xsl:if test="b"><xsl:message terminate="yes"/></xsl:if><p/>'));
    return [processor.transformToFragment(parse('<b/>'), document), run(processor)];
  },
};
