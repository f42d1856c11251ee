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
  const indexOf = (text = ''): number => {
    if (!indexes.has(text)) indexes.set(text, indexes.size);
    return indexes.get(text)!;
  };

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

const MAX_MESSAGE_LENGTH = 2 ** 20;

/** A message may quote a string of any length, and is then escaped and logged by a thread that has no limits. */
export function shortened(message: string): string {
  if (message.length <= MAX_MESSAGE_LENGTH) return message;
  return `${message.slice(0, 1000)}…${message.slice(-1000)}`;
}

/** The error with its place and template stack; JavaScript's own limits become errors of ours. */
export function traced(error: unknown, program: SourceMap): unknown {
  if (!(error instanceof Error)) return error;
  const failure = fromJavaScriptLimit(error) ?? error;
  if (!(failure instanceof ApplyXsltError)) return failure;

  const places = failure.code === 'transform-failed' ? placesOn(error, program) : undefined;
  if (failure.message.length > MAX_MESSAGE_LENGTH) {
    failure.message = shortened(failure.message);
    failure.stack = `${failure.name}: ${failure.message}`;
  }
  if (places === undefined) return failure;

  const { file, line, column } = places[0] ?? {};
  const templateStack = places.filter((place): place is TemplateFrame => place.template !== undefined);
  Object.assign(failure.details, { file, line, column, templateStack });
  return failure;
}

export function tooLongToHold(): ApplyXsltError {
  return new ApplyXsltError('memory-limit', 'The stylesheet made a string or list that is too long to hold.');
}

function fromJavaScriptLimit(error: Error & { code?: string }): ApplyXsltError | undefined {
  if (!(error instanceof RangeError) && error.code !== 'ERR_STRING_TOO_LONG') return undefined;
  if (!error.message.includes('call stack')) return tooLongToHold();
  return new ApplyXsltError(
    'transform-failed',
    'Templates are nested too deeply; the recursion seems endless.',
  );
}
