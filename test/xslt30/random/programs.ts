// Random well-typed stylesheets that mix what the optimizer works on. A seed always gives the same one.

import { BARE_XML, module } from '../case.js';
import { call, condition, expression } from './expressions.js';
import {
  fits,
  focused,
  knowing,
  lazily,
  Random,
  repeating,
  type Routine,
  type Scope,
  type Type,
  TYPES,
  WIDTH,
  withoutFocus,
} from './scope.js';

const child = (n: number) =>
  `<${'aab'[n % 3]} n="${n}" g="${(n * n + (n >> 2)) % 3}" f="0.1" p="" q="" r="">${n}</${'aab'[n % 3]}>`;
/** Wide enough to be indexed. */
export const SOURCE = `<l n="1" g="0" f="0.1">${Array.from({ length: WIDTH }, (_, n) => child(n)).join('')}</l>`;

const PRELUDE = `
<xsl:variable name="list" select="/l"/>
<xsl:key name="g" match="*" use="string(@g)"/>
<xsl:mode use-accumulators="total"/>
<xsl:accumulator name="total" initial-value="0">
  <xsl:accumulator-rule match="*/a" select="($value + xs:integer(@n)) mod 47"/>
</xsl:accumulator>
<xsl:function name="f:new"><xsl:param name="n"/>
  <t n="{$n}" g="{$n mod 3}" f="0.1"><a n="{$n + 1}" g="1" f="0.1">new {$n}</a></t>
</xsl:function>
<xsl:function name="f:copy" as="element()"><xsl:param name="e"/><xsl:copy-of select="$e"/></xsl:function>
<xsl:function name="f:odd" as="xs:integer"><xsl:param name="n"/><xsl:sequence select="1 idiv ($n mod 2)"/></xsl:function>
<xsl:function name="f:document" as="document-node()"><xsl:param name="n" as="xs:integer"/>
  <xsl:document><d n="{$n}" g="2" f="0.1">
    <xsl:for-each select="1 to $n mod 4 * 5"><a n="{. + $n}" g="{. mod 3}" f="0.1"/></xsl:for-each>
  </d></xsl:document>
</xsl:function>`;

const select = (type: Type, scope: Scope) => `select="${expression(type, scope)}"`;
const deeper = (scope: Scope): Scope => ({ ...scope, depth: scope.depth - 1 });
/** Expressions have a depth of their own. */
const forXPath = (scope: Scope): Scope => ({ ...scope, depth: 1 + scope.random.below(3) });
const value = (type: Type, scope: Scope) => expression(type, forXPath(scope));
const maybeTyped = (type: Type, { random }: Scope) => (random.below(2) === 0 ? '' : ` as="${TYPES[type]}"`);

/** An element that is built here. */
function element(scope: Scope) {
  const name = scope.random.pick(['a', 'b', 't']);
  const content = scope.random.oneOf(
    () => `{${value('text', scope)}}`,
    () => `<xsl:copy-of select="${value('nodes', scope)}[not(*[9])]"/>`,
    () => `<a n="${scope.random.below(9)}" g="0" f="0.1"/>`,
  );
  return `<${name} n="{${value('int', scope)}}" g="{${value('int', scope)} mod 3}" f="0.1">${content}</${name}>`;
}

/** Declares a variable, and gives the scope after it. */
function variable(outer: Scope): [string, Scope] {
  const { random } = outer;
  const scope = deeper(lazily(outer));
  const name = random.name('v');
  const type = random.type();
  const declare = (attributes: string, content = '') =>
    `<xsl:variable name="${name}" ${attributes}>${content}</xsl:variable>`;
  switch (random.below(4)) {
    case 0:
      return [declare('', element(scope)), knowing(outer, 'node', `$${name}/*`)];
    case 1:
      return [declare(`as="${TYPES[type]}"`, giving(type, scope)), knowing(outer, type, `$${name}`)];
    default:
      return [
        declare(select(type, forXPath(scope)) + maybeTyped(type, scope)),
        knowing(outer, type, `$${name}`),
      ];
  }
}

function afterVariables(scope: Scope, rest: (inner: Scope) => string): string {
  if (scope.depth < 0 || scope.random.below(2) === 0) return rest(scope);
  const [declaration, inner] = variable(scope);
  return declaration + afterVariables(inner, rest);
}

/** xsl:iterate with two parameters. `pass` writes what comes before the jump, and `end` the result. */
function iterate(scope: Scope, types: Type[], pass: (inner: Scope) => string, end: (inner: Scope) => string) {
  const { random } = scope;
  const names = types.map(() => random.name('p'));
  const withParameters = (outer: Scope) =>
    types.reduce((inner, type, index) => knowing(inner, type, `$${names[index]}`), outer);
  const parameters = types.map(
    (type, index) =>
      `<xsl:param name="${names[index]}" ${select(type, forXPath(scope))}${maybeTyped(type, scope)}/>`,
  );
  const jump = (inner: Scope) => {
    // Saxon-HE does not evaluate a parameter that is not read, and so may miss its error.
    const isTried = !random.isForSaxonHe && random.below(3) === 0;
    const values = types.map((type) => value(type, inner));
    if (isTried) values[1] = `if (${failing(inner)} = 1) then ${values[1]} else error()`;
    const passed = names.map((name, index) => `<xsl:with-param name="${name}" select="${values[index]}"/>`);
    const next = `<xsl:next-iteration>${passed.join('')}</xsl:next-iteration>`;
    return isTried ? `<xsl:try>${next}<xsl:catch/></xsl:try>` : next;
  };
  const inLoop = withParameters(focused(repeating(scope, 4), { isCurrent: true }));
  return `<xsl:iterate select="${value('nodes', scope)}, ${value('node', scope)}">${parameters.join('')}
    <xsl:on-completion>${end(withParameters(withoutFocus(scope)))}</xsl:on-completion>
    ${afterVariables(inLoop, (inner) => pass(inner) + jump(inner))}</xsl:iterate>`;
}

/** It is 1, or it fails. */
const failing = (scope: Scope) => `f:odd(${value('int', scope)})`;

/** A sequence constructor whose value has the type. */
function giving(type: Type, outer: Scope): string {
  return afterVariables(deeper(outer), (scope) => {
    const { random } = scope;
    const nests = scope.depth > 0;
    const templates = random.templates.filter(({ result, weight }) => result === type && fits(scope, weight));
    const each = (inner: Scope) => giving('node', focused(repeating(inner, 3), { isCurrent: true }));
    return random.oneOf(
      () => `<xsl:sequence select="${value(type, scope)}"/>`,
      type === 'node' && (() => element(scope)),
      templates.length > 0 && (() => callTemplate(random.pick(templates), scope)),
      nests &&
        type === 'nodes' &&
        (() => `<xsl:for-each select="${value('nodes', scope)}">${each(scope)}</xsl:for-each>`),
      nests &&
        type === 'nodes' &&
        (() =>
          iterate(
            scope,
            ['node', random.type()],
            (inner) => `<xsl:if test="position() mod 2 = 1">${giving('node', inner)}</xsl:if>`,
            (inner) => giving('node', inner),
          )),
      nests &&
        (() =>
          iterate(
            scope,
            [type, random.type()],
            () => '',
            (inner) => giving(type, inner),
          )),
      nests &&
        (() =>
          `<xsl:try><xsl:if test="${failing(scope)} != 1"><xsl:sequence select="error()"/></xsl:if>${giving(type, scope)}` +
          `<xsl:catch>${giving(type, scope)}</xsl:catch></xsl:try>`),
    );
  });
}

function passing(parameters: Type[], scope: Scope) {
  const tunnel =
    scope.random.below(3) === 0
      ? `<xsl:with-param name="tunnelled" tunnel="yes" ${select('node', forXPath(scope))}/>`
      : '';
  return (
    parameters
      .map((type, index) => `<xsl:with-param name="a${index}" select="${value(type, scope)}"/>`)
      .join('') + tunnel
  );
}

function callTemplate({ name, parameters, weight }: Routine, scope: Scope) {
  repeating(scope, weight);
  return `<xsl:call-template name="${name}">${passing(parameters, scope)}</xsl:call-template>`;
}

/** Shows a value in the result. */
function showing(scope: Scope) {
  const type = scope.random.pick(['int', 'int', 'text', 'node', 'nodes', 'list'] as const);
  const shown = value(type, scope);
  if (type === 'int' || type === 'text') return `{${shown}},`;
  return `{subsequence(${shown}, 1, 3) ! (name() || @n || substring(., 1, 8))};`;
}

/** A sequence constructor that writes to the result. */
function writing(outer: Scope): string {
  const count = 1 + outer.random.below(2);
  return afterVariables(deeper(outer), (scope) =>
    Array.from({ length: count }, () => instruction(scope)).join(''),
  );
}

function instruction(scope: Scope): string {
  const { random } = scope;
  const mayCall = ({ acts, weight }: Routine) => (scope.mayAct || !acts) && fits(scope, 3 * weight);
  const templates = random.templates.filter((each) => each.result === undefined && mayCall(each));
  const modes = random.modes.filter(mayCall);
  const noisy = random.functions.filter((each) => each.result === 'noise' && mayCall(each));
  const inLoop = (times: number) => focused(repeating(scope, times), { isCurrent: true });
  const nests = scope.depth > 0 && fits(scope, 4);
  return random.oneOf(
    () => showing(scope),
    () => showing(scope),
    scope.mayAct && (() => `<xsl:message select="${value('int', scope)}"/>`),
    scope.mayFail && (() => `{${failing(scope)}}`),
    templates.length > 0 && (() => callTemplate(random.pick(templates), scope)),
    modes.length > 0 &&
      (() => {
        const { name, parameters, weight } = random.pick(modes);
        repeating(scope, 3 * weight);
        return `<xsl:apply-templates select="${value('nodes', scope)}" mode="${name}">${passing(parameters, scope)}</xsl:apply-templates>`;
      }),
    noisy.length > 0 &&
      (() => `{for $k in 1 to 3 return ${call(random.pick(noisy), { ...repeating(scope, 3), depth: 0 })}}`),
    noisy.length > 0 &&
      random.hasFunctionItems &&
      (() => `{sum(for-each(1 to 2, ${random.pick(noisy).name}#1))}`),
    nests && (() => `<xsl:if test="${condition(forXPath(scope))}">${writing(scope)}</xsl:if>`),
    nests && (() => `<o>${writing(scope)}</o>`),
    nests && (() => `<xsl:for-each select="${value('nodes', scope)}">${writing(inLoop(3))}</xsl:for-each>`),
    nests &&
      fits(scope, WIDTH * WIDTH) &&
      (() => `<xsl:for-each select="$list/*">${writing({ ...inLoop(WIDTH), depth: 1 })}</xsl:for-each>`),
    nests &&
      (() => {
        const inner = knowing(inLoop(3), 'nodes', 'subsequence(current-group(), 1, 3)');
        const how = random.pick([
          'group-by="@g"',
          'group-by="f:new(xs:integer(@n))/@g"',
          'group-adjacent="name()"',
        ]);
        return `<xsl:for-each-group select="${value('nodes', scope)}" ${how}>${writing(inner)}</xsl:for-each-group>`;
      }),
    nests && (() => iterate(scope, [random.type(), random.type()], (inner) => writing(inner), showing)),
    nests &&
      (() =>
        `<xsl:try>${writing({ ...scope, mayFail: true })}<xsl:catch>caught${showing(scope)}</xsl:catch></xsl:try>`),
  );
}

/** Writes a routine's body, and gives the routine with the weight that it turned out to have. */
function routine(top: Scope, facts: Omit<Routine, 'weight'>, body: (scope: Scope) => string) {
  const { random } = top;
  // Some routines are light enough to be called from inside long loops.
  const weight = random.pick([1, 100, 100]);
  random.heaviest = weight;
  const scope = facts.parameters.reduce((outer, type, index) => knowing(outer, type, `$a${index}`), {
    ...top,
    weight,
    mayAct: facts.acts,
  });
  const parameters = facts.parameters.map(
    (type, index) => `<xsl:param name="a${index}"${maybeTyped(type, scope)}/>`,
  );
  const content = parameters.join('') + body(scope);
  return { content, declared: { ...facts, weight: Math.ceil(random.heaviest / weight) } };
}

const someTypes = (random: Random) => Array.from({ length: random.below(3) }, () => random.type());

function stylesheetFunction(top: Scope) {
  const { random } = top;
  const name = random.name('f:f');
  const result = random.pick([random.type(), random.type(), random.type(), 'id', 'noise'] as const);
  const parameters: Type[] = result === 'noise' ? ['int'] : someTypes(random);
  const { content, declared } = routine(
    top,
    { name, parameters, result, acts: result === 'noise' },
    (scope) => {
      if (result === 'id')
        return afterVariables(
          scope,
          (inner) => `<xsl:sequence select="generate-id(${value('node', inner)})"/>`,
        );
      return result === 'noise'
        ? `<xsl:message select="$a0"/>${giving('int', lazily(scope))}`
        : giving(result, scope);
    },
  );
  random.functions.push(declared);
  const as = maybeTyped(result === 'id' ? 'text' : result === 'noise' ? 'int' : result, top);
  return `<xsl:function name="${name}"${as}>${content}</xsl:function>`;
}

/** One or two functions that hand a value round a few times, in tail position or not. */
function recursion(top: Scope) {
  const { random } = top;
  const type = random.type();
  const names = Array.from({ length: 1 + random.below(2) }, () => random.name('f:r'));
  const as = maybeTyped(type, top);
  const steps = names.map((name, index) =>
    routine(top, { name, parameters: ['int', type], result: type, acts: false }, (scope) =>
      afterVariables(scope, (inner) => {
        const again = `${names.at(index - 1)}($a0 mod 4 - 1, ${value(type, inner)})`;
        const next =
          random.below(3) > 0
            ? again
            : `let $rest := ${again} return ${value(type, knowing(inner, type, '$rest'))}`;
        return `<xsl:sequence select="if ($a0 mod 4 = 0) then $a1 else ${next}"/>`;
      }),
    ),
  );
  random.functions.push({
    ...steps[0].declared,
    weight: 8 * Math.max(...steps.map(({ declared }) => declared.weight)),
  });
  return steps
    .map(({ content, declared }) => `<xsl:function name="${declared.name}"${as}>${content}</xsl:function>`)
    .join('\n');
}

const TUNNELLED = '<xsl:param name="tunnelled" tunnel="yes" select="$list"/>';

function namedTemplate(top: Scope) {
  const { random } = top;
  const name = random.name('t');
  const result = random.below(2) === 0 ? random.type() : undefined;
  const facts = {
    name,
    parameters: ['int', random.type()] as Type[],
    result,
    acts: result === undefined && random.below(2) === 0,
  };
  const { content, declared } = routine(knowing(top, 'node', '$tunnelled'), facts, (scope) => {
    if (result !== undefined) return TUNNELLED + giving(result, scope);
    const again = (inner: Scope) =>
      `<xsl:if test="$a0 mod 4 > 0"><xsl:call-template name="${name}"><xsl:with-param name="a0" select="$a0 mod 4 - 1"/>` +
      `<xsl:with-param name="a1" select="${value(facts.parameters[1], inner)}"/></xsl:call-template></xsl:if>`;
    return TUNNELLED + afterVariables(repeating(scope, 4), (inner) => writing(inner) + again(inner));
  });
  random.templates.push(declared);
  return `<xsl:template name="${name}"${result === undefined ? '' : maybeTyped(result, top)}>${content}</xsl:template>`;
}

function rule(top: Scope) {
  const { random } = top;
  const facts = { name: random.name('m'), parameters: someTypes(random), acts: random.below(2) === 0 };
  const scope = knowing(focused(top, { isCurrent: true }), 'node', '$tunnelled');
  const { content, declared } = routine(scope, facts, (inner) => {
    const last = random.modes.filter(({ acts, weight }) => !acts && fits(inner, 3 * weight)).at(-1);
    if (last === undefined) return TUNNELLED + writing(inner);
    repeating(inner, 3 * last.weight);
    const onwards = (here: Scope) =>
      `<xsl:apply-templates select="${value('nodes', here)}" mode="${last.name}">${passing(last.parameters, here)}</xsl:apply-templates>`;
    return TUNNELLED + afterVariables(inner, (here) => showing(here) + onwards(here));
  });
  random.modes.push(declared);
  return `<xsl:template match="*" mode="${facts.name}">${content}</xsl:template>`;
}

export function randomProgram(seed: number, { isForSaxonHe = false } = {}) {
  const random = new Random(seed, isForSaxonHe);
  let top: Scope = {
    random,
    known: [],
    depth: 2,
    weight: 1,
    mayAct: false,
    mayFail: false,
    hasCurrent: false,
  };
  const declarations: string[] = [];
  for (let count = 2 + random.below(3); count > 0; count--) {
    const declare = random.pick([
      stylesheetFunction,
      stylesheetFunction,
      recursion,
      namedTemplate,
      rule,
      undefined,
    ]);
    if (declare !== undefined) {
      declarations.push(declare(top));
    } else {
      const [global, after] = variable(top);
      declarations.push(global);
      top = after;
    }
  }
  const main = { ...focused(top, { isCurrent: true }), depth: 3, mayAct: true };
  const inLoop = focused(repeating(main, 3), { isCurrent: true });
  const body = `${writing(main)}<xsl:for-each select="*[position() mod 20 = 2]">${writing({ ...inLoop, depth: 2 })}</xsl:for-each>`;
  return module(
    `${BARE_XML}${PRELUDE}\n${declarations.join('\n')}\n<xsl:template match="/l"><r>${body}</r></xsl:template>`,
  );
}
