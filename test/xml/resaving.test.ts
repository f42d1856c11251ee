// A random tree is written in one of the many ways that XML allows, and saved in one of the ways that people do.

import fc from 'fast-check';
import iconv from 'iconv-lite';
import t from 'tap';
import { escapeCanonically } from '../conformance/xml/canonical.js';
import { read } from './reading.js';

const name = fc.constantFrom('a', 'ab', 'abcd', 'abcde', 'abcdefgh', 'é', 'a-é.1', 'p:a', 'p:abc');
const space = fc.constantFrom('', ' ', '\n\t');

/** One character, and a way to write it. */
const piece = fc.record({
  character: fc.constantFrom(...'ab  <>&"\']\n\r\té€'),
  form: fc.constantFrom('plain', 'plain', 'plain', 'decimal', 'hex', 'entity', 'cdata'),
});
const text = fc.array(piece, { maxLength: 12 });

const { element } = fc.letrec((tie) => ({
  element: fc.record({
    name,
    space,
    quote: fc.constantFrom('"', "'"),
    attributes: fc.uniqueArray(fc.tuple(name, text), { selector: ([name]) => name, maxLength: 3 }),
    children: fc.array(fc.oneof({ maxDepth: 4 }, text, tie('element')), { maxLength: 4 }),
  }),
}));

function writeText(pieces, needsEscape, entities, mayUseCdata) {
  const write = ({ character, form }) => {
    const code = character.codePointAt(0);
    if (form === 'plain' && !needsEscape.includes(character)) return character;
    if (form === 'cdata' && mayUseCdata && character !== '\r') return `<![CDATA[${character}]]>`;
    if (form !== 'entity') return form === 'hex' ? `&#x${code.toString(16)};` : `&#${code};`;
    entities.add(`<!ENTITY e${code} "&#38;#${code};">\n`);
    return `&e${code};`;
  };
  return pieces.map(write).join('');
}

function write(node, entities) {
  if (Array.isArray(node)) return writeText(node, '<>&\r', entities, true);
  const { name, space, quote, attributes, children } = node;
  const writeAttribute = ([name, value]) =>
    ` ${name}${space}=${space}${quote}${writeText(value, `<&\n\r\t${quote}`, entities, false)}${quote}`;
  const tag = `<${name}${attributes.map(writeAttribute).join('')}${space}`;
  if (children.length === 0) return `${tag}/>`;
  return `${tag}>${children.map((child) => write(child, entities)).join('')}</${name}${space}>`;
}

function expectedOf(node) {
  if (Array.isArray(node)) return escapeCanonically(node.map(({ character }) => character).join(''));
  const attributes = node.attributes
    .toSorted(([one], [other]) => (one < other ? -1 : 1))
    .map(([name, value]) => ` ${name}="${expectedOf(value)}"`);
  return `<${node.name}${attributes.join('')}>${node.children.map(expectedOf).join('')}</${node.name}>`;
}

const saving = fc.constantFrom(
  ...['UTF-8', 'UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'UTF-32BE'].flatMap((encoding) => [
    [encoding, ''],
    [encoding, '\uFEFF'],
  ]),
  ...['windows-1252', 'ISO-8859-15', 'GB18030'].map((encoding) => [encoding, '']),
);

t.test('every way to write and save a tree gives that tree', async (t) => {
  const property = fc.property(
    element,
    saving,
    fc.constantFrom('\n', '\r\n', '\r'),
    (tree, [encoding, mark], lineEnd) => {
      const entities = new Set();
      const body = `<root xmlns:p="u">${write(tree, entities)}</root>\n`;
      const source = `${mark}<?xml version="1.0" encoding="${encoding}"?>\n<!DOCTYPE root [${[...entities].join('')}]>${body}`;
      return (
        read(iconv.encode(source.replaceAll('\n', lineEnd), encoding)) ===
        `<root xmlns:p="u">${expectedOf(tree)}</root>`
      );
    },
  );
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 1500 }));
});
