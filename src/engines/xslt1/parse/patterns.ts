import { type Expression, isDoubleSlash, type Path } from '../../../xpath1/parse/syntax.js';
import type { Pattern } from './model.js';

/** An expression as a pattern (XSLT 1.0 §5.2), if it is one. */
export function toPattern(expression: Expression): Pattern | undefined {
  const alternatives = (expression.kind === 'union' ? expression.operands : [expression]).map(toAlternative);
  return alternatives.every((alternative) => alternative !== undefined) ? alternatives : undefined;
}

function toAlternative(expression: Expression): Path | undefined {
  const path: Path = expression.kind === 'path' ? expression : { kind: 'path', start: expression, steps: [] };
  const { start, steps } = path;
  const startsWell = typeof start === 'string' || isLookUp(start);
  const stepsWell = steps.every(
    (step, index) =>
      step.axis === 'child' || step.axis === 'attribute' || (isDoubleSlash(step) && index < steps.length - 1),
  );
  return startsWell && stepsWell ? path : undefined;
}

/** libxslt allows predicates here too. */
function isLookUp(start: Expression): boolean {
  if (start.kind === 'filter') return isLookUp(start.base);
  return start.kind === 'call' && (start.name === 'id' || start.name === 'key');
}
