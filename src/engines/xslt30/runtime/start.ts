// Primes a run and calls its entry point (XSLT 3.0 §2.3).

import { flat } from '../../../xdm/collections/spans.js';
import { XPathError } from '../../../xdm/errors.js';
import {
  double,
  EMPTY,
  type Held,
  integer,
  type Item,
  type Sequence,
  type TextValue,
  untyped,
} from '../../../xdm/items.js';
import { coercion, itemTest } from '../../../xdm/matching.js';
import type { Output } from '../../../xdm/output/output.js';
import { ANYTHING, describeItemType, type ItemType, type SequenceType } from '../../../xdm/sequence-type.js';
import { isUnboxed } from '../../../xpath31/plan/forms.js';
import type { ParameterValue } from '../../engine.js';
import { finishCalls } from '../../shared/calls.js';
import { entryName } from '../../shared/names.js';
import { itemOfParameter } from '../invocation.js';
import { functionKey, INITIAL_TEMPLATE } from '../names.js';
import { Inherited } from './inherited.js';
import type { Arguments, ParameterFacts } from './program.js';
import { badInvocation, missingParameter, type Run } from './run.js';

function sequenceOf(value: ParameterValue, as: SequenceType | undefined, run: Run): Sequence {
  if (typeof value !== 'object') return [itemOfParameter(value, as)];
  return 'root' in value ? [value.root] : run.host.expressions.evaluateParameter(value.xpath, run);
}

function prime(run: Run): void {
  const { invocation, host } = run;
  const { as, use } = host.program.globalContextItem;
  const item = use === 'absent' ? undefined : (invocation.globalContextItem ?? invocation.source?.root);
  if (item === undefined && use === 'required') badInvocation('XTDE3086', 'The stylesheet needs a source.');
  if (item !== undefined && as !== undefined && !itemTest(as)(item))
    badInvocation('XTTE0590', `The source must be of the type ${describeItemType(as)}.`);
  run.globalItem = item;
  for (const { name, as, isRequired, place } of host.program.parameters) {
    const given = invocation.parameters?.get(name);
    try {
      const value =
        invocation.values?.get(name) ?? (given === undefined ? undefined : sequenceOf(given, as, run));
      if (value !== undefined) run.parameters.set(name, as ? coercion(as, 'XTTE0590', 'It')(value) : value);
      else if (isRequired) missingParameter(name, place);
    } catch (error) {
      if (!(error instanceof XPathError)) throw error;
      badInvocation(
        error.details.w3cCode,
        `The value of the parameter "${name}" is wrong. ${error.message}`,
        place,
      );
    }
  }
}

export function start(run: Run): void {
  const { invocation } = run;
  const { source, initialFunction, initialMode, initialMatchSelection } = invocation;
  if (source !== undefined) {
    run.host.stripSpace(source);
    run.addDocument(source);
  }
  prime(run);
  const selection = initialMatchSelection ?? (source && [source.root]);
  const out = run.results.openPrincipal();
  if (initialFunction !== undefined) out.items(callFunction(run, initialFunction.name, initialFunction.args));
  else if (invocation.initialTemplate !== undefined)
    callTemplate(run, out, entryName(invocation.initialTemplate, run.host.program.namespaces));
  else if (selection !== undefined) applyTemplates(run, out, selection);
  else if (initialMode !== undefined) badInvocation('XTDE0044', 'An initial mode needs a source.');
  else callTemplate(run, out, INITIAL_TEMPLATE);
  run.results.closePrincipal();
}

function inheritedAtStart({ host, invocation }: Run): Inherited {
  const tunnel = host.program.tunnelNames.map((name) => invocation.tunnelParameters?.get(name));
  return new Inherited(tunnel, invocation.baseOutputUri ?? '');
}

function argumentsAtStart({ host, invocation }: Run): Arguments {
  const args: Record<string, Held> = {};
  for (const [name, value] of invocation.templateParameters ?? [])
    args[`p${host.program.argumentNames.indexOf(name)}`] = value;
  return args;
}

function applyTemplates(run: Run, out: Output, selection: Sequence): void {
  const { program, linked } = run.host;
  const { initialMode = '#default' } = run.invocation;
  const name =
    initialMode === '#default'
      ? program.defaultMode
      : initialMode === '#unnamed'
        ? ''
        : entryName(initialMode, program.namespaces);
  const [, accumulators] =
    program.modes.find(([known]) => known === name) ??
    badInvocation('XTDE0045', `The stylesheet has no public mode "${name}".`);
  for (const item of selection) if (typeof item === 'number') run.accumulators.restrict(item, accumulators);
  const mode = linked.modes.get(name)!;
  const inherited = inheritedAtStart(run);
  const args = argumentsAtStart(run);
  selection.forEach((item, index) =>
    finishCalls(mode(out, item, index + 1, selection.length, inherited, args)),
  );
}

function callTemplate(run: Run, out: Output, name: string): void {
  const { program, linked } = run.host;
  const [, parameters] =
    program.templates.find(([known]) => known === name) ??
    badInvocation('XTDE0040', `The stylesheet has no public template "${name}".`);
  const argumentFor = ({ name, as = ANYTHING, isMandatory, place }: ParameterFacts): unknown => {
    const value = run.invocation.templateParameters?.get(name);
    if (value !== undefined) return stored(coercion(as, 'XTTE0590', `The parameter $${name}`)(value), as);
    return isMandatory
      ? badInvocation('XTDE0700', `The template's parameter "${name}" needs a value.`, place)
      : null;
  };
  const args = parameters?.map(argumentFor) ?? [argumentsAtStart(run)];
  const mode = linked.modes.get(program.defaultMode)!;
  finishCalls(
    linked.templates.get(name)!(out, run.globalItem, 1, 1, inheritedAtStart(run), mode, undefined, ...args),
  );
}

function callFunction({ host }: Run, name: string, args: Sequence[]): Sequence {
  const key = functionKey(name, args.length);
  const facts = host.functions.get(key);
  if (!facts?.isPublic) badInvocation('XTDE0041', `The stylesheet has no public function ${key}.`);
  const given = facts.parameters.map((type, index) =>
    stored(coercion(type, 'XPTY0004', `Argument ${index + 1} of ${key}`)(args[index]), type),
  );
  return fromStored(host.linked.functions.get(key)!(...given), facts.stored);
}

/** A value in the form in which generated code holds that type. */
function stored(value: Sequence, { item, max }: SequenceType): unknown {
  if (max > 1) return value;
  return value.length > 0 && isUnboxed(item) ? (value[0] as TextValue).value : value[0];
}

function fromStored(value: unknown, { item, max }: SequenceType): Sequence {
  if (max > 1) return flat(value as Held);
  if (value === undefined) return EMPTY;
  return [isUnboxed(item) ? boxed(value as never, item) : (value as Item)];
}

function boxed(value: never, item: ItemType): Item {
  const name = item.kind === 'atomic' ? item.name : undefined;
  return name === 'integer' ? integer(value) : name === 'double' ? double(value) : untyped(value);
}
