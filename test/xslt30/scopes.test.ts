// The compiler moves evaluations: variables to their first reads, costly values out of loops, joins into indexes.
// Random stylesheets that nest variables, loops and choices must still give what SaxonJS gives. Set SEED to try others.

import t from 'tap';
import { makeSite } from '../support/server.js';
import { escaped } from '../support/xslt.js';
import { Random } from '../xpath1/random.js';
import { textOf } from './harness.js';

const COUNT = Number(process.env.COUNT ?? 40);
const random = new Random(Number(process.env.SEED ?? 1));
let names = 0;

/** A scope lists its variables by type. */
const among = (variables, otherwise) =>
  variables.length > 0 && random.below(4) > 0 ? random.pick(...variables) : otherwise;

function binding(scope, type, write) {
  const name = `v${names++}`;
  return write(name, { ...scope, [type]: [...scope[type], `$${name}`] });
}

/** The forms that an expression of any type can take. */
function compound(make, depth, scope) {
  const type = random.pick('text', 'nodes');
  return random.oneOf(
    () =>
      binding(
        scope,
        type,
        (name, inner) =>
          `(let $${name} := ${makers[type](depth - 1, scope)} return ${make(depth - 1, inner)})`,
      ),
    () => `(if (${test(depth - 1, scope)}) then ${make(depth - 1, scope)} else ${make(depth - 1, scope)})`,
  );
}

function nodes(depth, scope) {
  if (depth <= 0) return among(scope.nodes, random.pick('.', '..', '*', '/r/a', '//b', 'current()', '../*'));
  return random.oneOf(
    () => compound(nodes, depth, scope),
    () => `(${nodes(depth - 1, scope)})[${test(depth - 1, scope)}]`,
    () => `(${nodes(depth - 1, scope)})/*[@g = ${text(0, scope)}]`,
    () =>
      `(${nodes(depth - 1, scope)})[${random.pick('1', '2', 'last()', 'position() lt 3', 'position() gt 1')}]`,
    // The order of two trees is the processor's to choose, so a union stays within one.
    () => `(${nodes(depth - 1, scope)})[1]/(* | ..)`,
  );
}

function text(depth, scope) {
  if (depth <= 0) return among(scope.text, random.pick('string(@g)', 'string(current()/@g)', "'x'"));
  return random.oneOf(
    () => compound(text, depth, scope),
    () => `lower-case(${text(depth - 1, scope)})`,
    () => `string-join((${nodes(depth - 1, scope)})/@g)`,
    () => `string(count(${nodes(depth - 1, scope)}))`,
    () =>
      binding(
        scope,
        'nodes',
        (name, inner) =>
          `string-join(for $${name} in (${nodes(0, scope)})[position() lt 4] return ${text(depth - 1, inner)})`,
      ),
  );
}

function test(depth, scope) {
  if (depth <= 0) return `${text(0, scope)} = ${random.pick("'x'", "'y'", text(0, scope))}`;
  return random.oneOf(
    () => compound(test, depth, scope),
    () => `${text(depth - 1, scope)} = ${text(0, scope)}`,
    () => `exists(${nodes(depth - 1, scope)})`,
    () => `(${test(depth - 1, scope)} ${random.pick('and', 'or')} ${test(depth - 1, scope)})`,
    () =>
      binding(
        scope,
        'nodes',
        (name, inner) => `(some $${name} in ${nodes(0, scope)} satisfies ${test(depth - 1, inner)})`,
      ),
  );
}

const makers = { nodes, text };

function instructions(depth, scope) {
  const attribute = (make) => escaped(make(1 + random.below(3), scope));
  const inner = () => instructions(depth - 1, scope);
  const variable = (type, attributes, content = '') =>
    binding(
      scope,
      type,
      (name, within) =>
        `<xsl:variable name="${name}" ${attributes}>${content}</xsl:variable>${instructions(depth - 1, within)}${instructions(depth - 1, within)}`,
    );
  if (depth <= 0) return `<xsl:value-of select="${attribute(text)}"/>,`;
  return random.oneOf(
    () => variable('text', `select="${attribute(text)}"`),
    () => variable('nodes', `select="${attribute(nodes)}"`),
    () =>
      variable(
        'nodes',
        'as="element()"',
        `<xsl:variable name="tree"><r><a g="{${attribute(text)}}"><b g="x"/></a></r></xsl:variable><xsl:sequence select="$tree/r/a"/>`,
      ),
    () => `<xsl:for-each select="(${attribute(nodes)})[position() lt 5]">${inner()}</xsl:for-each>`,
    () =>
      `<xsl:choose><xsl:when test="${attribute(test)}">${inner()}</xsl:when><xsl:when test="${attribute(test)}">${inner()}</xsl:when></xsl:choose>`,
  );
}

const element = (name, content = '') => `<${name} g="${random.pick('x', 'y', 'z')}">${content}</${name}>`;
const xml = `<r>${Array.from({ length: 14 }, () => element('a', element('b'))).join('')}</r>`;
const bodies = Array.from({ length: COUNT }, () => instructions(3, { nodes: [], text: [] }));
const testCase = {
  xml,
  top: bodies
    .map(
      (body, index) =>
        `<xsl:template name="t${index}"><xsl:for-each select="r/a[position() lt 6]">${body};</xsl:for-each></xsl:template>`,
    )
    .join(''),
  body: bodies.map((_, index) => `<xsl:call-template name="t${index}"/>|`).join(''),
};

const theirs = (
  await textOf(testCase, {}, { engine: 'saxon', saxon: { cacheDirectory: makeSite(t, {}) } })
).split('|');
const ours = (await textOf(testCase)).split('|');
t.equal(theirs.length, COUNT + 1, 'each template ran');
t.same(
  bodies
    .map((body, index) => ({ body, ours: ours[index], theirs: theirs[index] }))
    .filter((each) => each.ours !== each.theirs),
  [],
);
