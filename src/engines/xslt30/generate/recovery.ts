// xsl:try, xsl:message and xsl:assert (XSLT 3.0 §8.3, §23).

import { type Code, data, joined, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { ERROR_NAMESPACE } from '../../../xdm/errors.js';
import { ANYTHING } from '../../../xdm/sequence-type.js';
import { clarkName } from '../../../xml/names.js';
import { Effects } from '../../../xpath31/effects.js';
import { choose, sequence } from '../../../xpath31/plan/flow.js';
import { booleanOf, listOf, storedAs, valueOf, writeTo } from '../../../xpath31/plan/generate.js';
import { typeNamed } from '../../../xpath31/plan/library.js';
import { EMPTY_PLAN } from '../../../xpath31/plan/literals.js';
import { Binding, computed, type Plan, traitsOf } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { BOOLEAN, INTEGER, isAtomics, NEVER, optional, STRING } from '../../../xpath31/plan/types.js';
import { partsOf, type Xsl } from '../parse/model.js';
import type { NameTest } from '../parse/values.js';
import { action } from './actions.js';
import { ABSENT, opaqueBinding, TENTATIVE } from './context.js';
import { atElement, planXPath, programOf } from './expressions.js';
import { planBody, planValue } from './instructions.js';
import { documentNode } from './nodes.js';
import { present } from './optional-attributes.js';
import { planOptionalTemplate } from './text.js';

function withErrorVariables(error: Binding, scope: Scope): Scope {
  const own = (field: Code) => (emit: Emitter) => js`${valueOf(error, emit)}.${field}`;
  const placed = (field: Code) => (emit: Emitter) => js`placeOfError(${valueOf(error, emit)}, run).${field}`;
  return Object.entries({
    code: computed(typeNamed('xs:QName'), [error], own(js`qName`)),
    description: computed(STRING, [error], own(js`message`)),
    value: computed(ANYTHING, [error], own(js`value`)),
    module: computed(optional(STRING.item), [error], placed(js`file`)),
    'line-number': computed(optional(INTEGER.item), [error], placed(js`line`)),
    'column-number': computed(optional(INTEGER.item), [error], placed(js`column`)),
  }).reduce((inner, [local, plan]) => inner.withVariable(clarkName(ERROR_NAMESPACE, local), plan), scope);
}

function isCaughtBy(tests: NameTest[], error: Code): Code {
  const conditions = tests.map(({ uri, local }) => {
    const uriFits = uri === undefined ? js`true` : js`${error}.qName.uri === ${uri}`;
    return local === undefined ? uriFits : js`${uriFits} && ${error}.qName.local === ${local}`;
  });
  return js`(${joined([js`false`, ...conditions], js` || `)})`;
}

/** The body is evaluated in full before any of it is written, so a failure leaves nothing to take back. */
export function planTry(instruction: Xsl<'try'>, scope: Scope): Plan {
  const body = planValue(instruction, scope.withVariable(TENTATIVE, ABSENT));
  const result = new Binding(body.type);
  const error = opaqueBinding();
  const succeeded = computed(BOOLEAN, [error], (emit) => js`(${valueOf(error, emit)} === undefined)`);
  const handlers = partsOf(instruction, 'catch').map((handler) => ({
    condition: computed(BOOLEAN, [error], (emit) => isCaughtBy(handler.errors ?? [{}], valueOf(error, emit))),
    result: atElement(handler, withErrorVariables(error, scope), (here) => planValue(handler, here)),
  }));
  const uncaught = computed(NEVER, [error], (emit) => js`raise(${valueOf(error, emit)})`);
  const outcome = choose([{ condition: succeeded, result }, ...handlers], uncaught);
  const attempt = (emit: Emitter, writeBody: () => void): void => {
    const failure = emit.variable(js`undefined`);
    const number = emit.variable(js`beginAttempt()`);
    emit.block(js`try`, writeBody);
    emit.block(js`catch (error)`, () => {
      emit.line(js`rethrowIfOuter(error, ${number});`);
      emit.line(js`${failure} = caught(error);`);
    });
    error.bind(emit, failure);
  };
  const tryBody = (emit: Emitter, out?: Code): void => {
    const value = emit.variable(js`undefined`);
    attempt(emit, () => {
      emit.line(js`${value} = ${storedAs(body, body.type, emit)};`);
      result.bind(emit, value);
      // As in Saxon, an attribute that comes too late for its element is the body's error. DocBook counts on it.
      if (out !== undefined) emit.line(js`${out}.checkPlaces(${listOf(result, emit)});`);
    });
    result.bind(emit, value);
  };
  const select: Plan['select'] = (emit, give) => {
    tryBody(emit);
    give(outcome);
  };
  const plan = { type: outcome.type, ...traitsOf([body, outcome], undefined, [result, error]), select };
  if (isAtomics(body.type)) return plan;
  const write: Plan['write'] = (emit, out) => {
    if (!programOf(scope).disablesEscaping || !(body.effects & Effects.MakesNodes)) {
      tryBody(emit, out);
      return writeTo(out, outcome, emit);
    }
    const recording = emit.variable(js`new Recording()`);
    attempt(emit, () => writeTo(emit.constant(js`${recording}.out`), body, emit));
    const replay = action([], () => emit.line(js`${recording}.replay(${out});`));
    writeTo(out, choose([{ condition: succeeded, result: replay }, ...handlers], uncaught), emit);
  };
  return { ...plan, write };
}

/** A variable that fails here is evaluated again where it is next read, so none has to be evaluated early. */
function writeRecovering(target: Code, emit: Emitter, value: () => Code, fallback: Code): void {
  emit.block(js`try`, () => emit.line(js`${target} = ${value()};`), 'branch');
  emit.block(js`catch (error)`, () => {
    // The variable that failed may first have evaluated others, whose trees are still needed.
    emit.line(js`nodes.pin();`);
    emit.line(js`${target} = ${fallback};`);
  });
}

function message(
  element: Xsl<'message' | 'assert'>,
  terminates: (emit: Emitter) => Code,
  parts: Plan[],
  scope: Scope,
): Plan {
  const selected = element.select === undefined ? EMPTY_PLAN : planXPath(element.select, scope);
  const content = documentNode(sequence([selected, planBody(element, scope)]), scope, js`MessageOutput`);
  const code = planOptionalTemplate(element['error-code'], scope);
  const fallback = element.kind === 'message' ? 'XTMM9000' : 'XTMM9001';
  return action([content, ...parts, ...present(code)], (emit) => {
    const root = emit.variable(js`undefined`);
    writeRecovering(root, emit, () => valueOf(content, emit), js`messageAbout(caught(error))`);
    const qName =
      code === undefined
        ? js`${fallback}`
        : js`errorCodeOf(${valueOf(code, emit)}, ${scope.site(emit)}.namespaces, ${fallback})`;
    emit.line(
      js`run.message(${root}, ${emit.shared(data(element.context.place))}, ${terminates(emit)} ? ${qName} : undefined);`,
    );
  });
}

export function planMessage(instruction: Xsl<'message'>, scope: Scope): Plan {
  const terminate = planOptionalTemplate(instruction.terminate, scope);
  const terminates = (emit: Emitter): Code =>
    terminate === undefined ? js`false` : js`checkedFlag("terminate", ${valueOf(terminate, emit)})`;
  return message(instruction, terminates, present(terminate), scope);
}

export function planAssert(instruction: Xsl<'assert'>, scope: Scope): Plan {
  const test = planXPath(instruction.test, scope);
  const fails = (emit: Emitter): Code => {
    const holds = emit.variable(js`true`);
    emit.when(js`run.enablesAssertions`, () =>
      writeRecovering(holds, emit, () => booleanOf(test, emit), js`!caught(error)`),
    );
    return js`!${holds}`;
  };
  const condition = computed(BOOLEAN, [test], fails, Effects.Acts);
  return choose([{ condition, result: message(instruction, () => js`true`, [], scope) }], EMPTY_PLAN);
}
