// Random XPath expressions of a given type. None can fail, and none depends on what a processor is free to choose.

import {
  fits,
  focused,
  knowing,
  lazily,
  repeating,
  type Routine,
  type Scope,
  type Type,
  WIDTH,
  withoutFocus,
} from './scope.js';

const LEAVES: Record<Type, (n: number) => string> = {
  int: (n) => `${n % 5}`,
  text: (n) => `'${n % 3}'`,
  node: (n) => `$list/*[${n + 1}]`,
  nodes: (n) => `$list/*[position() = ${n} to ${n + 2}]`,
  list: () => '$list/*',
  map: (n) => `map { 'n': ${n}, 'e': $list }`,
  toInt: (n) => `function($x) { $x + ${n} }`,
  toNode: () => 'f:new#1',
};

/** It can be an operand of anything, or start a path. */
export function expression(type: Type, outer: Scope): string {
  const { random, depth } = outer;
  const known = outer.known.filter((each) => each.type === type);
  const leaf = () =>
    known.length > 0 && random.below(6) > 0
      ? random.pick(known.slice(-4)).text
      : `(${LEAVES[type](random.below(WIDTH))})`;
  if (depth <= 0 || random.below(5) === 0) return leaf();

  const scope = { ...lazily(outer), depth: depth - 1 };
  const callees = random.functions.filter(({ result, weight }) => result === type && fits(scope, weight));
  const special = () => WRITERS[type](scope);
  const text = random.oneOf(
    special,
    special,
    special,
    special,
    callees.length > 0 && (() => call(random.pick(callees), scope)),
    callees.length > 0 && (() => call(random.pick(callees), scope)),
    () => `if (${condition(scope)}) then ${expression(type, scope)} else ${expression(type, scope)}`,
    () => {
      const [name, bound] = [random.name('$v'), random.type()];
      return `let ${name} := ${expression(bound, scope)} return ${expression(type, knowing(scope, bound, name))}`;
    },
  );
  return `(${text})`;
}

export function call({ name, parameters, weight }: Routine, scope: Scope) {
  repeating(scope, weight);
  return `${name}(${parameters.map((type) => expression(type, lazily(scope))).join(', ')})`;
}

/** Writers of subexpressions, by type. */
const partsIn = (scope: Scope) =>
  new Proxy({} as Record<Type, string>, { get: (_, type: Type) => expression(type, scope) });

/** `for` over a few integers. */
function loop(scope: Scope, body: (inner: Scope) => string) {
  const name = scope.random.name('$i');
  return `(for ${name} in 1 to 3 return ${body(knowing(repeating(scope, 3), 'int', name))})`;
}

function inlineFunction(scope: Scope, parameters: Type[], result: Type) {
  const names = parameters.map(() => scope.random.name('$given'));
  const inner = parameters.reduce(
    (outer, type, index) => knowing(outer, type, names[index]),
    withoutFocus(scope),
  );
  // Whoever calls it does not know its weight, so it has no long loops.
  return `function(${names.join(', ')}) { ${expression(result, { ...inner, weight: Math.max(inner.weight, 900) })} }`;
}

export function condition(outer: Scope): string {
  const scope = { ...lazily(outer), depth: outer.depth - 1 };
  const { random } = scope;
  const a = partsIn(scope);
  const name = random.name('$q');
  return random.oneOf(
    () => `${a.int} mod 2 = 0`,
    () => `${a.int} > ${a.int}`,
    () => `${a.node}/@g = ${a.text}`,
    () => `${a.node} is ${a.node}`,
    () => `generate-id(${a.node}) = generate-id(${a.node})`,
    () => `exists(${a.nodes})`,
    () => `boolean(${a.list})`,
    () => `string(${a.node}/@n) = ${a.list}/@n`,
    () => `(some ${name} in ${a.nodes} satisfies ${condition(knowing(repeating(scope, 3), 'node', name))})`,
    scope.depth > 0 && (() => `(${condition(scope)} ${random.pick(['and', 'or'])} ${condition(scope)})`),
  );
}

/** Mostly what an index could answer, and what looks like that but is not. */
function predicate(scope: Scope) {
  const { random } = scope;
  const inner = focused(repeating(scope, WIDTH));
  const other = () =>
    expression('node', { ...inner, depth: 0, known: inner.known.filter(({ text }) => text !== '.') });
  const bound = () => expression('int', { ...withoutFocus(inner), depth: 1 });
  return random.oneOf(
    () => `@g = ${other()}/@g`,
    () => `@g = ${other()}/@g and ${condition(inner)}`,
    () => `name() = name(${other()})`,
    () => `string(@g) eq string(${other()}/@g)`,
    () => `@n = ${bound()}`,
    () => `xs:float(@f) = xs:decimal(${other()}/@f)`,
    () => `concat(@g, ${other()}/@n) = concat('0', ${other()}/@n)`,
    () => `@g = '${random.below(3)}'`,
    () => `position() = ${bound()} to ${bound()} + 2`,
    () => `position() ${random.pick(['=', '>', '>=', '!='])} ${bound()} and ${condition(inner)}`,
    () => `self::a and 9 > position()`,
    () => condition(inner),
  );
}

function list(scope: Scope) {
  const { random } = scope;
  const a = partsIn(scope);
  const predicates = () =>
    Array.from({ length: fits(scope, WIDTH) ? random.below(3) : 0 }, () => `[${predicate(scope)}]`).join('');
  const axis = random.pick(['following-sibling', 'preceding-sibling']);
  const siblings = () => `${a.node}/${axis}::${random.pick(['*', '*', 'a'])}${predicates()}`;
  return random.oneOf(
    siblings,
    siblings,
    () => `${a.node}/(${axis}::a${predicates()} | ${axis}::b)`,
    () => `${a.node}/../*${predicates()}`,
    () => `${a.node}/*${predicates()}`,
    () => `$list/*${predicates()}`,
    () => `root(${a.node})//*${predicates()}`,
    () => `${a.list}${predicates()}`,
    () => `tail(${a.list})`,
    () => `key('g', ${a.text}, $list)`,
    () =>
      `${a.node}[root() instance of document-node()]/key('g', string(@g)${random.pick(['', ', .', ', ..'])})`,
    () => `${a.node}[root() instance of document-node()]/(//a${predicates()})`,
  );
}

const WRITERS: Record<Type, (scope: Scope) => string> = {
  list,

  int(scope) {
    const { random } = scope;
    const a = partsIn(scope);
    const makers = random.functions.filter(
      ({ result, weight }) => result === 'id' && fits(scope, 3 * weight),
    );
    const { hasFunctionItems } = random;
    return random.oneOf(
      () => `(${a.int} * 3 + ${a.int}) mod 47`,
      () => `xs:integer(${a.node}/@n)`,
      () => `count(${a.list})`,
      () => `count(${list(scope)})`,
      () => `count(${a.nodes} | ${a.nodes})`,
      () => `xs:integer(sum(${a.nodes} ! @n)) mod 47`,
      () => `${a.map}?n`,
      () => `${a.map}('n')`,
      () => `${a.node} ! accumulator-${random.pick(['before', 'after'])}('total')`,
      () => `sum(${loop(scope, (inner) => expression('int', inner))}) mod 47`,
      () => `count(distinct-values(${loop(scope, (inner) => `generate-id(${expression('node', inner)})`)}))`,
      makers.length > 0 &&
        (() => `count(distinct-values(${loop(scope, (inner) => call(random.pick(makers), inner))}))`),
      hasFunctionItems && (() => `${a.toInt}(${a.int}) mod 47`),
      hasFunctionItems && (() => `sum(for-each(1 to 2, ${a.toInt})) mod 47`),
      hasFunctionItems &&
        (() => `fold-left(${a.nodes}, 0, ${inlineFunction(scope, ['int', 'node'], 'int')})`),
    );
  },

  text(scope) {
    const a = partsIn(scope);
    return scope.random.oneOf(
      () => `string(${a.node}/@g)`,
      () => `substring(name(${a.node}) || ${a.node}, 1, 9)`,
      () => `string-join(${a.nodes} ! @n, '-')`,
      () => `string(${a.int} mod 3)`,
    );
  },

  node(scope) {
    const { random } = scope;
    const a = partsIn(scope);
    const { hasFunctionItems } = random;
    return random.oneOf(
      () => `f:new(${a.int})`,
      () => `f:document(${a.int})/*`,
      () => `(${a.list}[${random.pick(['1', '2', 'last()'])}], ${a.node})[1]`,
      () => `(${a.nodes}, ${a.node})[1]`,
      () => `${a.map}?e`,
      () => `[${a.node}, ${a.node}](${random.below(2) + 1})`,
      () => `f:copy(${a.node})`,
      // Saxon-HE gives the same copy for equal calls, as XSLT 3.0 allows.
      !random.isForSaxonHe && (() => `copy-of(${a.node})`),
      () => `${a.node} ! ${expression('node', focused(scope))}`,
      hasFunctionItems && (() => `${a.toNode}(${a.int})`),
      hasFunctionItems && (() => `apply(${a.toNode}, [${a.int}])`),
      hasFunctionItems &&
        (() => `fold-left(1 to 3, ${a.node}, ${inlineFunction(scope, ['node', 'int'], 'node')})`),
    );
  },

  nodes(scope) {
    const { random } = scope;
    const a = partsIn(scope);
    return random.oneOf(
      () => `${a.node}, ${a.node}`,
      () => `subsequence(${a.list}, ${a.int}, 3)`,
      () => `subsequence((${a.nodes}, ${a.nodes}), 2, 3)`,
      () => `reverse(${a.nodes})`,
      () => `${a.nodes}[${condition(focused(repeating(scope, 3)))}]`,
      () => loop(scope, (inner) => expression('node', inner)),
      random.hasFunctionItems && (() => `for-each(1 to 2, ${a.toNode})`),
    );
  },

  map(scope) {
    const a = partsIn(scope);
    return scope.random.oneOf(
      () => `map { 'n': ${a.int}, 'e': ${a.node} }`,
      () => `map:put(${a.map}, 'e', ${a.node})`,
      () => `map:merge((map:entry('n', ${a.int}), ${a.map}))`,
    );
  },

  toInt: (scope) => inlineFunction(scope, ['int'], 'int'),
  toNode: (scope) => inlineFunction(scope, ['int'], 'node'),
};
