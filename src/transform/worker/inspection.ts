// What a job does with its source when the planner asks about it.

import { prologAt } from '../../xml/prolog.js';
import type { Outcome } from '../pool/protocol.js';
import { lazily } from './lazily.js';
import type { SourceCheck } from './source-checks.js';

const routeTests = lazily(() => import('../operators-xpath.js'));

export async function inspecting(tests: string[], outcome: Outcome): Promise<SourceCheck> {
  const tester = tests.length > 0 ? await routeTests() : undefined;
  return (subject) => {
    const document = subject.open(false);
    const prolog = prologAt(document.root);
    outcome.inspection = { prolog, passed: tests.filter((test) => tester!.passes(document, test)) };
    return undefined;
  };
}
