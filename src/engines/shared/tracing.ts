// Generated code keeps no record of where it is. When something goes wrong, the JavaScript stack says which lines
// were running, and the program says where in the stylesheet each line came from.

import { ApplyXsltError, type Place, type TemplateFrame } from '../../errors.js';

export interface TracedPlace extends Place {
  template?: string;
}

export interface SourceMap {
  /** For each line of the generated code, an index into `places`; 0 for a line that stands for no place. */
  origins: number[];
  places: TracedPlace[];
}

export const SCRIPT_NAME = 'compiled-stylesheet';
const FRAME = new RegExp(`^\\s+at .*\\b${SCRIPT_NAME}:(\\d+):\\d+\\)?$`, 'gm');
/** Enough to get past the run time's own frames and show a useful part of the template stack. */
export const STACK_FRAMES = 64;

/** Innermost first. */
function placesOn(error: Error, { origins, places }: SourceMap): TracedPlace[] {
  // The message may quote a user's text, which must not pass for a frame.
  const frames = error.stack?.slice(error.stack.indexOf(error.message) + error.message.length) ?? '';
  return Array.from(frames.matchAll(FRAME), ([, line]) => origins[Number(line) - 1] ?? 0)
    .filter((origin) => origin > 0)
    .map((origin) => places[origin]);
}

export function currentPlace(program: SourceMap): Place {
  const { file, line, column } = placesOn(new Error('here'), program)[0] ?? {};
  return { file, line, column };
}

/** The error with its place and template stack; JavaScript's own limits become errors of ours. */
export function traced(error: unknown, program: SourceMap): unknown {
  if (!(error instanceof Error)) return error;
  const failure = error instanceof RangeError ? fromRangeError(error) : error;
  if (!(failure instanceof ApplyXsltError) || failure.code !== 'transform-failed') return failure;
  const places = placesOn(error, program);
  const { file, line, column } = places[0] ?? {};
  const templateStack = places.filter((place): place is TemplateFrame => place.template !== undefined);
  Object.assign(failure.details, { file, line, column, templateStack });
  return failure;
}

function fromRangeError(error: RangeError): ApplyXsltError {
  if (!error.message.includes('call stack')) {
    return new ApplyXsltError(
      'memory-limit',
      'The stylesheet made a string or list that is too long to hold.',
    );
  }
  return new ApplyXsltError(
    'transform-failed',
    'Templates are nested too deeply; the recursion seems endless.',
  );
}
