// The places that settings come from. Each can say where it holds a value, for a message about it.

import { dirname } from 'node:path';
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { closestName, ConfigError, type ConfigProblem } from './problems.js';
import { settingPaths } from './schema.js';
import { decodeConfigText, readConfigFile } from './text-file.js';
import { parseBoolean } from './values.js';

export type SettingPath = readonly PropertyKey[];
export type Values = Record<string, unknown>;
export type Environment = Record<string, string | undefined>;

export interface Layer {
  values: Values;
  /** What its relative paths are relative to. */
  folder: string;
  placeOf(path: SettingPath): Omit<ConfigProblem, 'message'>;
}

export function isMapping(value: unknown): value is Values {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const YAML_ADVICE: Record<string, string> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  DUPLICATE_KEY: 'Keep one of the two.',
  MULTIPLE_DOCS: 'Remove the line "---".',
  BAD_INDENT: 'Line up the keys of one mapping.',
};
const QUOTING_ADVICE = 'Check the indentation, and quote a value that starts with *, { or @, or holds ": ".';

export function fileLayer(file: string, environment: Environment, problems: ConfigProblem[]): Layer {
  const lineCounter = new LineCounter();
  const text = decodeConfigText(readConfigFile(file), file);
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: 'error' });
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  if (document.errors.length > 0) {
    // Later errors mostly follow from the first.
    const [{ pos, message, code }] = document.errors;
    const fault = code === 'MULTIPLE_DOCS' ? 'The file holds a second document' : message;
    const advice = YAML_ADVICE[code] ?? QUOTING_ADVICE;
    throw new ConfigError([{ file, line: lineAt(pos[0]), message: `${fault}. ${advice}` }]);
  }

  visit(document, {
    Scalar(_key, node) {
      // Every setting takes text, and a parameter such as 1.10 or 007 must keep its digits.
      if (typeof node.value === 'number') node.value = node.source;
      if (typeof node.value !== 'string') return;
      node.value = substitute(node.value, environment, (name) => {
        const message = `The variable ${name} is not set. Set it, or give a default as in \${${name}:-value}.`;
        problems.push({ file, line: lineAt(node.range?.[0] ?? 0), message });
      });
    },
  });

  let values: unknown;
  try {
    // A key with nothing after it counts as absent, as happens when its entries are commented out.
    values = document.toJS({ reviver: (_key, value) => value ?? undefined }) ?? {};
  } catch (error) {
    // `path: *.xml` is an alias to YAML.
    const { message } = error as Error;
    const alias = text.indexOf(`*${message.split(': ').at(-1)}`);
    throw new ConfigError([
      { file, line: lineAt(Math.max(alias, 0)), message: `${message}. ${QUOTING_ADVICE}` },
    ]);
  }
  if (!isMapping(values)) {
    throw new ConfigError([{ file, line: 1, message: 'The file must hold lines of the form "key: value".' }]);
  }
  const placeOf: Layer['placeOf'] = (path) => ({ file, line: lineAt(offsetOf(document.contents, path)) });
  return { values, folder: dirname(file), placeOf };
}

/** Replaces `${NAME}` and `${NAME:-default}` as a shell does. A second dollar sign in front keeps them as text. */
function substitute(text: string, environment: Environment, onUnset: (name: string) => void): string {
  const reference = /(\$?)\$\{([A-Z_][A-Z\d_]*)(?::-([^}]*))?\}/g;
  return text.replace(reference, (whole, escape: string, name: string, fallback?: string) => {
    if (escape) return whole.slice(1);
    const value = fallback === undefined ? environment[name] : environment[name] || fallback;
    if (value === undefined) onUnset(name);
    return value ?? whole;
  });
}

/** Of the deepest key or item on the path that the file has. */
function offsetOf(root: unknown, path: SettingPath): number {
  let offset = 0;
  let node = root;
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && item.key.value === key)
      : undefined;
    const marker = isSeq(node) ? node.items[key as number] : pair?.key;
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
    node = pair ? pair.value : marker;
  }
  return offset;
}

export function variableOf(path: SettingPath): string {
  return `APPLYXSLT_${path.join('_').replace(/([a-z])([A-Z])/g, '$1_$2')}`.toUpperCase();
}

const ONLY_IN_FILE = ['version', 'parameters', 'staticParameters', 'routes', 'sources'];
const pathOfVariable = new Map(
  settingPaths.filter(([key]) => !ONLY_IN_FILE.includes(key)).map((path) => [variableOf(path), path]),
);

/** Kubernetes sets these for a Service that is named applyxslt. */
function isServiceLink(name: string, value: string): boolean {
  return /_SERVICE_(HOST|PORT)|_PORT_\d+_/.test(name) || value.startsWith('tcp://');
}

const OTHER_VARIABLES = ['APPLYXSLT_CONFIG', 'APPLYXSLT_NO_CACHE'];

function ownVariables(environment: Environment): [name: string, value: string][] {
  return Object.entries(environment).flatMap(([name, value]) =>
    name.startsWith('APPLYXSLT_') && value && !isServiceLink(name, value) ? [[name, value]] : [],
  );
}

/** Those that look like settings and are none. They may be the operator's own, such as a connection string. */
export function unknownVariables(environment: Environment): string[] {
  const names = ownVariables(environment).map(([name]) => name);
  return names.filter((name) => !pathOfVariable.has(name) && !OTHER_VARIABLES.includes(name));
}

export function environmentLayer(environment: Environment, problems: ConfigProblem[]): Layer {
  const values: Values = {};
  for (const [name, value] of ownVariables(environment)) {
    const path = pathOfVariable.get(name);
    if (path) setValue(values, path, value);
    if (name !== 'APPLYXSLT_NO_CACHE') continue;
    const noCache = parseBoolean(value);
    if (noCache === undefined) problems.push({ file: name, message: 'It must be true or false.' });
    else setValue(values, ['cache', 'enabled'], !noCache);
  }
  const bare = (variable: string): string => variable.slice('APPLYXSLT_'.length);
  for (const name of unknownVariables(environment)) {
    const closest = closestName(bare(name), [...pathOfVariable.keys(), ...OTHER_VARIABLES].map(bare));
    if (closest)
      problems.push({ file: name, message: `It is not a setting. Did you mean APPLYXSLT_${closest}?` });
  }
  return { values, folder: '.', placeOf: (path) => ({ file: variableOf(path.filter(isKey)) }) };
}

function isKey(step: PropertyKey): boolean {
  return typeof step === 'string';
}

function setValue(values: Values, [key, inner]: string[], value: unknown): void {
  values[key] = inner === undefined ? value : { ...(values[key] as Values), [inner]: value };
}

/** Takes flags by the names of their settings. */
export function flagLayer(values: Values): Layer {
  const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
  return {
    values,
    folder: '.',
    placeOf: ([key]) => ({ file: key === 'root' ? 'ROOT' : flagOf(String(key)) }),
  };
}

export function optionsLayer(values: Values): Layer {
  return { values, folder: '.', placeOf: () => ({}) };
}
