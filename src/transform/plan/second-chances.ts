// A browser ran every stylesheet as XSLT 1.0, and passed it no parameters. So under the browser's rules, a page that
// fails on an engine for XSLT 2.0 and 3.0, or with the request's query is tried without them.

import { ApplyXsltError, type ErrorCode } from '../../errors.js';
import type { PreparedStep } from '../stylesheets.js';
import type { RequestPlan } from './planner.js';

/** With more parameters than this they are only left out all at once, which bounds the runs of one request. */
const MAX_TRIED_APART = 3;

/** After any other failure, such as a limit, another run would only waste time. */
const WORTH_ANOTHER_RUN: ErrorCode[] = ['transform-failed', 'bad-parameter', 'refused', 'upstream-failed'];

export interface SecondChance {
  plan: RequestPlan;
  /** How it differs from the first plan, as a sentence. */
  change: string;
}

export function isWorthAnotherRun(error: unknown): error is ApplyXsltError {
  return error instanceof ApplyXsltError && WORTH_ANOTHER_RUN.includes(error.code);
}

/** In the order in which to try them. */
export function secondChances(plan: RequestPlan, [step]: readonly PreparedStep[]): SecondChance[] {
  const { inputs, inputsWithoutQuery: settled } = plan;
  if (settled === undefined) return [];
  const queried = [...inputs.keys()].filter(
    (name) => step.parameters.has(name) && inputs.get(name) !== settled.get(name),
  );
  const without = (names: string[]): SecondChance => {
    const kept = [...inputs].filter(([name]) => !names.includes(name));
    return {
      plan: { ...plan, inputs: new Map([...settled, ...kept]) },
      change: `The request's value for ${names.join(' and ')} is ignored.`,
    };
  };
  const apart = queried.length > 1 && queried.length <= MAX_TRIED_APART ? queried.map((name) => [name]) : [];
  const chances = queried.length === 0 ? [] : [...apart, queried].map(without);

  const engine = step.compiled.standIn;
  if (engine === undefined) return chances;
  const stylesheets = plan.stylesheets.map((job) => ({ ...job, engine }));
  const onOtherEngine = [plan, ...chances.slice(-1).map((chance) => chance.plan)].map((other) => ({
    plan: { ...other, stylesheets },
    change: `The ${engine} engine is used in place of ${step.compiled.engine}.`,
  }));
  return [...chances, ...onOtherEngine];
}
