// Generated code keeps no record of where it is. When something goes wrong, the JavaScript stack says which lines
// were running, and the program says where in the stylesheet each line came from.

import { ApplyXsltError, type Place, type TemplateFrame } from '../../errors.js';

export interface TracedPlace extends Place {
  template?: string;
}

/** A large stylesheet has tens of thousands of places, so they are kept as numbers. */
export interface SourceMap {
  /** For each run of generated lines: its first line, and its place's file, line, column and template. */
  runs: number[];
  /** The files and templates, which `runs` gives by index. Index 0 stands for none. */
  texts: string[];
}

const RUN_LENGTH = 5;

/** `origins` has, for each generated line, an index into `places`. */
export function sourceMapOf(origins: readonly number[], places: readonly TracedPlace[]): SourceMap {
  const runs: number[] = [];
  const indexes = new Map([['', 0]]);
  const indexOf = (text = ''): number => indexes.get(text) ?? indexes.set(text, indexes.size).size - 1;
  for (let index = 0; index < origins.length; index++) {
    if (index > 0 && origins[index] === origins[index - 1]) continue;
    const { file, line = 0, column = 0, template } = places[origins[index]];
    runs.push(index + 1, indexOf(file), line, column, indexOf(template));
  }
  return { runs, texts: [...indexes.keys()] };
}

function placeOfLine(generatedLine: number, { runs, texts }: SourceMap): TracedPlace[] {
  let at = 0;
  while (runs[at + RUN_LENGTH] <= generatedLine) at += RUN_LENGTH;
  const [, file, line, column, template] = runs.slice(at, at + RUN_LENGTH);
  const place = { file: texts[file], line: line || undefined, column: column || undefined };
  return file === 0 ? [] : [{ ...place, template: texts[template] || undefined }];
}

export const SCRIPT_NAME = 'compiled-stylesheet';
const FRAME = new RegExp(`^\\s+at .*\\b${SCRIPT_NAME}:(\\d+):\\d+\\)?$`, 'gm');
/** Enough to get past the run time's own frames and show a useful part of the template stack. */
export const STACK_FRAMES = 64;

/** Innermost first. */
function placesOn(error: Error, map: SourceMap): TracedPlace[] {
  // The message may quote a user's text, which must not pass for a frame.
  const frames = error.stack?.slice(error.stack.indexOf(error.message) + error.message.length) ?? '';
  return [...frames.matchAll(FRAME)].flatMap(([, line]) => placeOfLine(Number(line), map));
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
