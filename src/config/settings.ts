// Gathers settings from every layer, and checks them all before anything starts.

import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { z } from 'zod';
import * as layers from './layers.js';
import type { Environment, Layer, SettingPath, Values } from './layers.js';
import { closestName, ConfigError, type ConfigProblem } from './problems.js';
import { schema, settingPaths } from './schema.js';
import { parseHttpUrl } from './values.js';

/** What the YAML file holds, and `config` to name such a file. */
export type SettingsInput = z.input<typeof schema> & { config?: string };

/** Paths are absolute, sizes are bytes and times are seconds. */
export type Settings = z.output<typeof schema> & {
  config?: string;
  /** The value of XML_CATALOG_FILES, which applies if `catalogs` is not set. */
  catalogVariable?: string;
};

/** In order of precedence. After them comes the file that any of them names. */
export interface SettingsSources {
  /** By the names of their settings. */
  flags?: Values;
  options?: SettingsInput;
  environment?: Environment;
}

interface Fault {
  path: SettingPath;
  /** Follows the name of the setting. */
  message: string;
}

/** Throws a ConfigError that lists all that is wrong. */
export function loadSettings({ flags = {}, options = {}, environment = {} }: SettingsSources): Settings {
  const { config: flagFile, ...flagValues } = flags;
  const { config: optionFile, ...optionValues } = options;
  const config =
    (flagFile as string | undefined) ?? optionFile ?? (environment.APPLYXSLT_CONFIG || undefined);
  const problems: ConfigProblem[] = [];
  const stack = [
    layers.flagLayer(flagValues),
    layers.optionsLayer(optionValues),
    layers.environmentLayer(environment, problems),
    ...(config === undefined ? [] : [layers.fileLayer(config, environment, problems)]),
  ];
  const values = stack.map(withAbsolutePaths).reduceRight(merge, {});
  const parsed = schema.safeParse(values);

  const faults = (parsed.error?.issues ?? []).flatMap((issue) => faultsOf(issue, values));
  for (const { path, message } of [...faults, ...missingFolders(values), ...brokenReferences(values)]) {
    const layer = stack.find((candidate) => valueAt(candidate.values, path) !== undefined);
    const holder =
      layer ?? stack.find((candidate) => valueAt(candidate.values, path.slice(0, 1)) !== undefined);
    problems.push({ ...holder?.placeOf(path), message: `${nameOf(path)} ${message}` });
  }
  if (!parsed.success || problems.length > 0) {
    throw new ConfigError(problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
  }
  const settings: Settings = { ...parsed.data, config: config && resolve(config) };
  if (environment.XML_CATALOG_FILES) settings.catalogVariable = environment.XML_CATALOG_FILES;
  // A checking service is often started where the invoices lie, and needs no folder unless it has routes.
  const onlyChecks =
    settings.scenarios.length > 0 && settings.routes.length === 0 && settings.rules === undefined;
  if (settings.upstream === undefined && !onlyChecks) settings.root ??= resolve('.');
  return settings;
}

function withAbsolutePaths({ values, folder }: Layer): Values {
  const absolute = (value: unknown): unknown => {
    if (typeof value !== 'string' || value === '' || parseHttpUrl(value)) return value;
    return resolve(folder, pathOfFileUrl(value) ?? value);
  };
  const allAbsolute = (value: unknown): unknown => {
    const list = typeof value === 'string' ? value.trim().split(/\s*,\s*/) : value;
    return Array.isArray(list) ? list.map(absolute) : list;
  };
  const result = { ...values };
  for (const key of ['root', 'stylesheets', 'mediaURL', 'rules', 'extensions'])
    result[key] = absolute(values[key]);
  for (const key of ['catalogs', 'scenarios', 'repository']) result[key] = allAbsolute(values[key]);
  if (layers.isMapping(values.saxon)) {
    result.saxon = { ...values.saxon, cacheDirectory: absolute(values.saxon.cacheDirectory) };
  }
  if (layers.isMapping(values.pdf)) result.pdf = { ...values.pdf, fonts: allAbsolute(values.pdf.fonts) };
  if (typeof values.cache === 'boolean') result.cache = { enabled: values.cache };
  return result;
}

/** The servlet took `mediaURL` in this form. */
function pathOfFileUrl(value: string): string | undefined {
  try {
    return fileURLToPath(value);
  } catch {
    return undefined;
  }
}

function merge(under: Values, over: Values): Values {
  const entries = Object.entries(over).flatMap(([key, value]) => {
    if (value === undefined) return [];
    const below = under[key];
    return [[key, layers.isMapping(value) && layers.isMapping(below) ? merge(below, value) : value]];
  });
  return { ...under, ...Object.fromEntries(entries) };
}

/** One item may stand for a list, so an index into anything else stays where it is. */
function valueAt(values: Values, path: SettingPath): unknown {
  let value: unknown = values;
  for (const key of path) {
    if (typeof key === 'number' && !Array.isArray(value)) continue;
    value = Object.hasOwn(Object(value), key) ? (value as Values)[key as string] : undefined;
  }
  return value;
}

function nameOf(path: SettingPath): string {
  return path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .slice(1);
}

/** Values that may be secrets, and so stay out of messages. */
const SECRET = /^token|^upstream|^outboundProxy|\.headers\.|\.connectionEnv|\.url/;

function faultsOf(issue: z.core.$ZodIssue, values: Values): Fault[] {
  const { path } = issue;
  if (issue.code === 'unrecognized_keys') {
    const advice = issue.message.split('\n');
    return issue.keys.map((key, index) => ({
      path: [...path, key],
      message: `is not a setting. ${whereItBelongs(path, key) ?? advice[index]}`,
    }));
  }
  const value = valueAt(values, path);
  if (value === undefined) return [{ path, message: 'is missing. Add it.' }];
  let rule = issue.code === 'invalid_key' ? issue.issues[0].message : issue.message;
  if (issue.code === 'invalid_type') {
    rule =
      issue.expected === 'array' ? 'must be a list, each item after "- "' : 'must hold "key: value" lines';
  }
  if (rule.endsWith('.')) return [{ path, message: rule }];
  const shown =
    typeof value === 'object' || SECRET.test(nameOf(path)) ? '' : `; it is ${JSON.stringify(value)}`;
  return [{ path, message: `${rule}${shown}.` }];
}

/** For a setting that is indented too much or too little. */
function whereItBelongs(path: SettingPath, key: string): string | undefined {
  const homes = path.length > 1 ? [] : settingPaths.filter((candidate) => candidate.at(-1) === key);
  const places = homes.map((home) => (home.length === 1 ? 'at the top level' : `beneath "${home[0]}"`));
  return places.length > 0 ? `It belongs ${places.join(' or ')}.` : undefined;
}

/** Why a path is no folder, to follow the name of its setting. */
function folderFault(folder: string): string | undefined {
  try {
    if (statSync(folder).isDirectory()) return undefined;
    return `must be a folder, but ${folder} is a file. Name the folder that holds it.`;
  } catch {
    return `must be a folder, but there is no folder ${folder}.`;
  }
}

function missingFolders(values: Values): Fault[] {
  return [['root'], ['stylesheets'], ['repository'], ['pdf', 'fonts']].flatMap((path) =>
    [valueAt(values, path)].flat().flatMap((folder) => {
      if (typeof folder !== 'string' || folder === '') return [];
      const message = parseHttpUrl(folder)
        ? 'must be a folder. For a server, set upstream.'
        : folderFault(folder);
      return message === undefined ? [] : [{ path, message }];
    }),
  );
}

/** Works on unchecked values, so that these faults are reported together with the schema's. */
function brokenReferences({ routes, sources, remoteUserHeader, trustProxy }: Values): Fault[] {
  const faults: Fault[] = [];
  const names = Object.keys(layers.isMapping(sources) ? sources : {});
  for (const [index, route] of (Array.isArray(routes) ? routes : []).entries()) {
    faults.push(...unknownCaptures(route ?? {}, index));
    const source: unknown = route?.source;
    if (typeof source !== 'string' || source === 'none' || source.startsWith('/') || names.includes(source))
      continue;
    const closest = closestName(source, names);
    const advice = closest
      ? `Did you mean "${closest}"?`
      : 'Add it to sources, or write none or a /site/path.';
    faults.push({ path: ['routes', index, 'source'], message: `names no source: "${source}". ${advice}` });
  }
  if (remoteUserHeader !== undefined && trustProxy === undefined) {
    faults.push({
      path: ['remoteUserHeader'],
      message: "is believed only from a proxy. Put the proxy's address in trustProxy.",
    });
  }
  return faults;
}

function unknownCaptures(route: Values, index: number): Fault[] {
  const namesIn = (text: unknown): string[] => String(text).match(/(?<=\{)\w+(?=\*?\})/g) ?? [];
  return ['source', 'stylesheets', 'validate'].flatMap((key) =>
    namesIn(route[key])
      .filter((name) => !namesIn(route.path).includes(name))
      .map((name) => ({
        path: ['routes', index, key],
        message: `uses {${name}}, which the route's path does not capture. Add it to the path.`,
      })),
  );
}
