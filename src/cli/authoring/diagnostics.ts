// Errors and warnings as compilers print them, so that editors can jump to the place.

import { readFileSync } from 'node:fs';
import { ApplyXsltError, type Place, type Warning } from '../../errors.js';
import type { ValidationReport } from '../../validation-report.js';
import { decodeText } from '../../xml/decode.js';
import { errorAt } from '../../xml/reader/place.js';

const MAX_FRAMES = 8;

/** Gives the name of a file as the user would type it. */
export type FileNamer = (file: string) => string;

function placeText({ file, line, column }: Place, nameOf: FileNamer): string {
  return file === undefined ? 'applyxslt' : [nameOf(file), line, line && column].filter(Boolean).join(':');
}

function headline(severity: string, { message, w3cCode, ...place }: Warning, nameOf: FileNamer): string {
  return `${placeText(place, nameOf)}: ${severity}${w3cCode === undefined ? '' : ` ${w3cCode}`}: ${message}\n`;
}

/** For an error of a running stylesheet, whose text is no longer at hand. */
function excerptFromDisk({ file, line, column }: Place, nameOf: FileNamer): string | undefined {
  if (file === undefined || line === undefined || column === undefined) return undefined;
  try {
    const text = decodeText({ uri: file, bytes: readFileSync(nameOf(file)) }).split(/\r\n?|\n/)[line - 1];
    const offset = Buffer.byteLength([...text].slice(0, column - 1).join(''));
    return errorAt(file, Buffer.from(text), offset, '').details.excerpt;
  } catch {
    return undefined;
  }
}

export function warningText(warning: Warning, nameOf: FileNamer = String): string {
  return headline('warning', warning, nameOf);
}

export function findingsText(
  file: string,
  { findings, sourceNote }: ValidationReport,
  nameOf: FileNamer = String,
): string {
  const lines = findings.map(({ severity, rule, message, line, column, diagnostics = [] }) => {
    const oneLine = message.replace(/\s*\n\s*/g, ' ');
    const head = headline(
      rule ? `${severity} ${rule}` : severity,
      { message: oneLine, file, line, column },
      nameOf,
    );
    return head + diagnostics.map((text) => `  ${text}\n`).join('');
  });
  if (sourceNote !== undefined) lines.unshift(headline('note', { message: sourceNote, file }, nameOf));
  return lines.join('');
}

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && 'syscall' in error;
}

export function errorText(error: unknown, nameOf: FileNamer = String): string {
  if (isSystemError(error)) return headline('error', { message: error.message }, nameOf);
  if (!(error instanceof ApplyXsltError) || error.code === 'internal') {
    return headline('error', { message: (error as Error).stack ?? String(error) }, nameOf);
  }
  const { excerpt = excerptFromDisk(error.details, nameOf), templateStack = [], ...details } = error.details;
  const lines = [
    ...(excerpt?.split('\n') ?? []),
    ...templateStack
      .slice(0, MAX_FRAMES)
      .map((frame) => `in template ${frame.template} at ${placeText(frame, nameOf)}`),
  ];
  return (
    headline('error', { ...details, message: error.message }, nameOf) +
    lines.map((line) => `  ${line}\n`).join('')
  );
}

/** For what stands under a document's line in the output of `check`. */
export const indented = (text: string): string => text.replace(/^(?=.)/gm, '      ');
