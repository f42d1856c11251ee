// Seeded random documents and XPath 1.0 expressions. Few names and values are used, so that they often meet.

export class Random {
  constructor(private state: number) {}

  /** From 0 up to, but without, `limit`. */
  below(limit: number) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  pick(...choices) {
    return choices[this.below(choices.length)];
  }

  /** Calls one of the functions. */
  oneOf(...makers) {
    return this.pick(...makers)();
  }

  /** Joins up to `most` results. */
  some(most: number, make) {
    return Array.from({ length: this.below(most + 1) }, make).join('');
  }
}

/** Each element has an `id` of its own. */
export function randomDocument(random: Random) {
  let count = 0;
  const value = () => random.pick('1', '2', '3', '2.5', '-1', 'a', 'b', 'a b', ' 2 ');
  const element = (depth: number) => {
    const name = random.pick('a', 'a', 'b', 'b', 'c', 'p:a');
    const attributes = ['x', 'y'].map((key) => random.some(1, () => ` ${key}="${value()}"`)).join('');
    const start = `<${name} id="${++count}"${attributes}${depth === 0 ? ' xmlns:p="urn:p"' : ''}>`;
    const children = Array.from({ length: depth < 2 ? 3 + random.below(2) : random.below(6 - depth) }, () =>
      random.below(10) < 7 - depth
        ? element(depth + 1)
        : random.pick(value(), value(), '<!--2-->', '<?a 1?>'),
    );
    return `${start}${children.join('')}</${name}>`;
  };
  return element(0);
}

const AXES = [
  ...['child', 'descendant', 'descendant-or-self', 'self', 'parent', 'ancestor', 'ancestor-or-self'],
  ...['following-sibling', 'preceding-sibling', 'following', 'preceding'],
];

/** Makers of expressions of each type. `variables` holds, by type, the references that are in scope. */
export function randomExpressions(random: Random, variables) {
  const pick = (...choices) => random.pick(...choices);
  const sized = (leaves, branches) => (depth: number) =>
    depth <= 0 || random.below(5) === 0 ? pick(...leaves()) : random.oneOf(...branches(depth - 1));
  // Two comparisons are left out, since SaxonJS departs from XPath 1.0 in them even in compatibility mode: the
  // order of a boolean and a number, and `!=` with a number, which may meet NaN.
  const comparedTo = (depth: number) =>
    random.oneOf(
      () => `= ${any(depth)}`,
      () => `${pick('<', '<=', '>', '>=')} (${pick(nodes, number, string)(depth)})`,
    );
  const test = () => pick('a', 'b', 'c', '*', '*', '*', 'node()', 'node()', 'text()', 'p:*', 'comment()');

  const predicate = (depth: number) =>
    random.oneOf(
      () => pick('1', '1', '2', '3', 'last()', 'last() - 1', ...variables.number),
      () => `position() ${comparedTo(depth)}`,
      () => `position() ${pick('=', '<', '<=', '>')} ${number(0)} ${pick('and', 'or')} ${boolean(depth)}`,
      () => any(depth),
      () => boolean(depth),
    );
  const predicates = (depth: number) =>
    random.below(2) ? '' : random.some(2, () => `[${predicate(depth)}]`);
  const step = (depth: number) =>
    random.oneOf(
      () => `${pick(...AXES)}::${test()}${predicates(depth)}`,
      () => `${pick(...AXES)}::${pick('*', 'node()')}${predicates(depth)}`,
      () => `${test()}${predicates(depth)}`,
      () => pick('.', '..', '*', '@x/..'),
    );
  const path = (depth: number) => step(depth) + random.some(2, () => pick('/', '/', '/', '//') + step(depth));

  const elements = sized(
    () => ['.', '..', '*', 'a', 'node()', '//b', '/*/*', 'current()', ...variables.nodes],
    (depth) => [
      () => path(depth),
      () => path(depth),
      () => pick('/', '//', './/') + path(depth),
      () => `(${elements(depth)} | ${elements(depth)})`,
      () => `(${elements(depth)})[${predicate(depth)}]${predicates(depth)}`,
      () => `(${elements(depth)})${pick('/', '//')}${path(depth)}`,
    ],
  );
  // No axis starts from an attribute here: processors disagree on what follows and precedes one.
  const nodes = (depth: number) =>
    random.oneOf(
      () => elements(depth),
      () => elements(depth),
      () => pick('@x', '@y', '@id', '@x | text()', '//@x'),
      () => `(${elements(depth)})/@${pick('x', 'y', 'id')}`,
    );
  const number = sized(
    () => ['0', '1', '2', '3', '1.5', 'position()', 'last()', ...variables.number],
    (depth) => [
      () => `count(${nodes(depth)})`,
      () => `sum((${elements(depth)})/@id)`,
      () => `number(${any(depth)})`,
      () => `(${any(depth)} ${pick('+', '-', '*')} ${number(depth)})`,
      () => `(${number(depth)} ${pick('div', 'mod')} ${pick('2', '4')})`,
      () => `(-${number(depth)})`,
      () => `${pick('floor', 'ceiling', 'round')}(${number(depth)})`,
      () => `string-length(${string(depth)})`,
    ],
  );
  const string = sized(
    () => ["''", "'a'", "'2'", "' '", 'name()', 'string()', ...variables.string],
    (depth) => [
      () => `${pick('string', 'normalize-space', 'name', 'local-name', 'namespace-uri')}(${nodes(depth)})`,
      () => `concat(${string(depth)}, ${nodes(depth)}, ${boolean(depth)})`,
      () => `substring(${string(depth)}, ${number(depth)}${random.some(1, () => `, ${number(depth)}`)})`,
      () => `${pick('substring-before', 'substring-after')}(${nodes(depth)}, ${string(0)})`,
      () => `translate(${string(depth)}, ${string(depth)}, ${string(0)})`,
    ],
  );
  const boolean = sized(
    () => ['true()', 'false()', 'not(@x)', '(@x = 2)', '(@id > 6)', ...variables.boolean],
    (depth) => [
      () => `(${any(depth)} = ${any(depth)})`,
      () => `((${nodes(depth)}) != (${pick(nodes, string, boolean)(depth)}))`,
      () => `((${pick(nodes, nodes, number, string)(depth)}) ${comparedTo(depth)})`,
      () => `(${any(depth)} ${pick('and', 'or')} ${any(depth)})`,
      () => `${pick('not', 'boolean')}(${any(depth)})`,
      () => `${pick('contains', 'starts-with')}(${nodes(depth)}, ${string(depth)})`,
      () => `(generate-id(${nodes(depth)}) ${pick('=', '!=')} generate-id(${pick('', nodes(depth))}))`,
    ],
  );
  const any = (depth: number) => `(${pick(nodes, nodes, number, string, boolean)(depth)})`;
  return { elements, nodes, number, string, boolean, any, predicates };
}
