// The rules for one element that its attributes and content model, taken one at a time, do not express.

import { isKnownCollation } from '../../../xpath31/collations/collations.js';
import { Declined } from '../declined.js';
import { faultAt } from './context.js';
import {
  type Container,
  hasValue,
  isMandatory,
  type Kind,
  type LiteralElement,
  partsOf,
  type Xsl,
} from './model.js';

type Checked = Xsl<Kind> | LiteralElement;

function demand(holds: boolean, element: Pick<Container, 'context'>, w3cCode: string, message: string): void {
  if (!holds) throw faultAt(element, w3cCode, message);
}

const countOf = (...values: unknown[]): number => values.filter((value) => value !== undefined).length;

function demandDistinct(elements: (Container & { name?: string; kind: string })[], w3cCode: string): void {
  const seen = new Set<string>();
  for (const element of elements) {
    const { name, kind } = element;
    if (name === undefined) continue;
    demand(!seen.has(name), element, w3cCode, `There is already an xsl:${kind} named "${name}" here.`);
    seen.add(name);
  }
}

export function checkElement(element: Checked): void {
  checkBody(element);
  if (element.kind === 'literal-element') return;
  if (element.parts.length > 0) checkParts(element);
  switch (element.kind) {
    case 'template':
      return checkTemplate(element);
    case 'function':
      return checkFunction(element);
    case 'param':
    case 'variable':
      return checkVariable(element);
    case 'context-item':
    case 'global-context-item':
      return demand(
        element.use !== 'absent' || element.as === undefined,
        element,
        element.kind === 'context-item' ? 'XTSE3088' : 'XTSE3089',
        'An absent context item cannot have a type.',
      );
    case 'key':
      demand(
        (element.use === undefined) === element.body.length > 0,
        element,
        'XTSE1205',
        'xsl:key needs either a "use" attribute or content.',
      );
      return demand(
        element.collation === undefined || isKnownCollation(element.collation, element.context.baseUri),
        element,
        'XTSE1210',
        `The collation "${element.collation}" is not supported.`,
      );
    case 'mode':
      if (element.typed === true || element.typed === 'strict')
        throw new Declined('schema awareness (a typed mode)', element.context.place, 'XTSE1660');
      return demand(
        element.name !== undefined || (element.visibility ?? 'private') === 'private',
        element,
        'XTSE0020',
        'The unnamed mode is always private.',
      );
    case 'namespace':
      return demand(
        hasValue(element),
        element,
        'XTSE0910',
        'xsl:namespace needs a "select" attribute or content.',
      );
    case 'number':
      return demand(
        element.value === undefined ||
          countOf(element.select, element.level, element.count, element.from) === 0,
        element,
        'XTSE0975',
        'With "value", xsl:number cannot have "select", "level", "count" or "from".',
      );
    case 'analyze-string':
      return demand(
        element.parts.length > 0,
        element,
        'XTSE1130',
        'xsl:analyze-string needs xsl:matching-substring or xsl:non-matching-substring.',
      );
    case 'for-each-group':
      return checkGrouping(element);
    case 'merge':
      return checkMerge(element);
    case 'iterate':
      return checkIteration(element);
  }
}

function checkBody({ body }: Container): void {
  body.forEach((instruction, index) => {
    if (instruction.kind === 'on-empty')
      demand(index === body.length - 1, instruction, 'XTSE0010', 'xsl:on-empty must come last.');
    if (instruction.kind !== 'variable') return;
    demand(
      !instruction.static && instruction.visibility === undefined,
      instruction,
      'XTSE0090',
      'Only a global variable can be static or have a visibility.',
    );
  });
}

function checkParts(element: Xsl<Kind>): void {
  const parameters = partsOf(element, 'param');
  demandDistinct(parameters, 'XTSE0580');
  for (const parameter of parameters) {
    demand(!parameter.static, parameter, 'XTSE0020', 'Only a global parameter can be static.');
    demand(
      !parameter.tunnel || element.kind === 'template',
      parameter,
      'XTSE0020',
      'Only a template can have tunnel parameters.',
    );
  }
  const passed = partsOf(element, 'with-param');
  demandDistinct(passed, 'XTSE0670');
  if (element.kind === 'evaluate' || element.kind === 'next-iteration')
    for (const each of passed)
      demand(!each.tunnel, each, 'XTSE0020', `xsl:${element.kind} cannot pass tunnel parameters.`);
  for (const key of partsOf(element, 'sort').slice(1))
    demand(
      key.stable === undefined,
      key,
      'XTSE1017',
      'Only the first xsl:sort can have a "stable" attribute.',
    );
}

function checkTemplate(template: Xsl<'template'>): void {
  const { match, name, mode, priority, visibility } = template;
  demand(
    countOf(match, name) > 0,
    template,
    'XTSE0500',
    'xsl:template needs a "match" or a "name" attribute.',
  );
  demand(
    match !== undefined || countOf(mode, priority) === 0,
    template,
    'XTSE0500',
    'A template without "match" cannot have a mode or a priority.',
  );
  demand(
    name !== undefined || visibility === undefined,
    template,
    'XTSE0500',
    'A template without a name cannot have a visibility.',
  );
  demand(mode?.length !== 0, template, 'XTSE0550', 'The list of modes is empty.');
  for (const item of partsOf(template, 'context-item'))
    demand(
      name !== undefined || (item.use ?? 'required') === 'required',
      item,
      'XTSE0020',
      'A template without a name always has a context item.',
    );
  checkAbstract(template);
}

function checkAbstract(element: Xsl<'template' | 'function' | 'variable'>): void {
  demand(
    element.visibility !== 'abstract' || !hasValue(element),
    element,
    'XTSE0010',
    `An abstract xsl:${element.kind} must be empty.`,
  );
}

function checkFunction(declared: Xsl<'function'>): void {
  const { name, override, streamability = 'unclassified' } = declared;
  const parameters = partsOf(declared, 'param');
  demand(name[0] === '{', declared, 'XTSE0740', `The name of the function "${name}" needs a namespace.`);
  demand(
    parameters.length > 0 || streamability === 'unclassified',
    declared,
    'XTSE3155',
    'A function without parameters cannot be streamable.',
  );
  demand(
    override === undefined || override === (declared['override-extension-function'] ?? override),
    declared,
    'XTSE0020',
    '"override" and "override-extension-function" disagree.',
  );
  for (const parameter of parameters) {
    demand(
      !hasValue(parameter),
      parameter,
      'XTSE0760',
      "A function's parameter cannot have a default value.",
    );
    demand(parameter.required !== false, parameter, 'XTSE0020', "A function's parameter is always required.");
  }
  checkAbstract(declared);
}

function checkVariable(variable: Xsl<'param' | 'variable'>): void {
  demand(
    !variable.static || variable.body.length === 0,
    variable,
    'XTSE0010',
    `A static xsl:${variable.kind} must be empty.`,
  );
  if (variable.kind === 'param')
    return demand(
      !variable.required || !hasValue(variable),
      variable,
      'XTSE0010',
      'A required parameter cannot have a default value.',
    );
  checkAbstract(variable);
  if (!variable.static) return;
  demand(
    variable.select !== undefined,
    variable,
    'XTSE0010',
    'A static variable needs a "select" attribute.',
  );
  demand(
    (variable.visibility ?? 'private') === 'private',
    variable,
    'XTSE0020',
    'A static variable is always private.',
  );
}

function checkGrouping(grouping: Xsl<'for-each-group'>): void {
  const keys = countOf(grouping['group-by'], grouping['group-adjacent']);
  const patterns = countOf(grouping['group-starting-with'], grouping['group-ending-with']);
  demand(
    keys + patterns === 1,
    grouping,
    'XTSE1080',
    'xsl:for-each-group needs exactly one of "group-by", "group-adjacent", "group-starting-with" and "group-ending-with".',
  );
  demand(
    keys === 1 || countOf(grouping.collation, grouping.composite) === 0,
    grouping,
    'XTSE1090',
    '"collation" and "composite" need "group-by" or "group-adjacent".',
  );
}

function checkMerge(merge: Xsl<'merge'>): void {
  const sources = partsOf(merge, 'merge-source');
  demandDistinct(sources, 'XTSE3190');
  for (const source of sources) {
    demand(
      source.parts.length === sources[0].parts.length,
      source,
      'XTSE2200',
      'Every xsl:merge-source needs the same number of keys.',
    );
    const readsDocuments = source['for-each-source'] !== undefined;
    const isConsistent = readsDocuments
      ? source['for-each-item'] === undefined
      : source['use-accumulators'] === undefined && !source.streamable;
    demand(
      isConsistent,
      source,
      'XTSE3195',
      '"for-each-source" excludes "for-each-item", and "use-accumulators" and "streamable" need it.',
    );
  }
}

/** The xsl:break and xsl:next-iteration elements that stand where they may (XSLT 3.0 §7.2). */
export function jumpsInTailOf({ body }: Container): Xsl<'break' | 'next-iteration'>[] {
  const last = body.at(-1);
  if (last?.kind === 'break' || last?.kind === 'next-iteration') return [last];
  if (last?.kind === 'if' || last?.kind === 'choose' || last?.kind === 'try')
    return [last, ...last.parts].flatMap(jumpsInTailOf);
  return [];
}

function checkIteration(iteration: Xsl<'iterate'>): void {
  const parameters = partsOf(iteration, 'param');
  for (const parameter of parameters)
    demand(!isMandatory(parameter), parameter, 'XTSE3520', 'A parameter of xsl:iterate needs a first value.');
  for (const jump of jumpsInTailOf(iteration)) {
    for (const passed of partsOf(jump, 'with-param'))
      demand(
        parameters.some(({ name }) => name === passed.name),
        passed,
        'XTSE3130',
        `xsl:iterate has no parameter "${passed.name}".`,
      );
  }
}
