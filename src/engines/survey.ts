// A quick look through all the modules of a stylesheet, which compiles nothing and so needs no engine.

import { ApplyXsltError } from '../errors.js';
import { clarkName } from '../xml/names.js';
import { isXsl, type OutlineElement } from '../xml/outline.js';
import { splitQName } from '../xml/qname.js';
import type { CompileContext } from './engine.js';
import { Modules, readPrincipalModule, withinStack } from './shared/modules.js';
import { FUNCTIONS_NAMESPACE } from './xslt1/parse/vocabulary.js';

/** Functions are given as `{uri}local`, and only those in a namespace are noted. */
export interface Survey {
  /** The top-level elements of every module. */
  declarations: OutlineElement[];
  /** Expressions are not parsed, so a string that looks like a call counts too. */
  calledFunctions: Set<string>;
  /** Those that function-available() is asked about. */
  soughtFunctions: Set<string>;
  /** Declared with xsl:function. */
  xsltFunctions: Set<string>;
  /** Declared with EXSLT's func:function. */
  exsltFunctions: Set<string>;
  /** It calls collection() or uri-collection(). */
  readsCollection: boolean;
  hasAssertion: boolean;
}

const NAME = String.raw`Q\{[^{}]*\}[\w.-]+|(?<![\w.-])[\w.-]+:[\w.-]+`;
const CALL = new RegExp(String.raw`(${NAME})\s*[(#]`, 'g');
const ENQUIRY = new RegExp(String.raw`function-available\s*\(\s*['"](${NAME})['"]`, 'g');
const COLLECTION = /(?<![\w.:$-])(?:fn:)?(?:uri-)?collection\s*\(/;

export function surveyOf(uri: string, context: CompileContext): Survey {
  const survey: Survey = {
    declarations: [],
    calledFunctions: new Set(),
    soughtFunctions: new Set(),
    xsltFunctions: new Set(),
    exsltFunctions: new Set(),
    readsCollection: false,
    hasAssertion: false,
  };
  for (const top of modulesOf(uri, context)) {
    for (const child of top.children) if (typeof child !== 'string') noteDeclaration(child, survey);
    noteUses(top, survey);
  }
  return survey;
}

/** A module that cannot be read is passed over: it may be one that use-when leaves out, and if not, compiling says so. */
function modulesOf(uri: string, context: CompileContext): OutlineElement[] {
  const reading = { context, warnings: [], joinsTexts: true };
  const modules = new Modules(reading);
  const tops = new Set<OutlineElement>();
  const add = (read: () => OutlineElement): void => {
    try {
      tops.add(withinStack(uri, read));
    } catch (error) {
      if (!(error instanceof ApplyXsltError)) throw error;
    }
  };

  add(() => readPrincipalModule(uri, reading));
  // The loop also reaches the modules that it adds.
  for (const top of tops) {
    for (const child of top.children) {
      if (!isXsl(child) || !['import', 'include'].includes(child.name.local)) continue;
      const href = child.attributes.get('href')?.value;
      if (href !== undefined) add(() => modules.load(href, child.origin, [], 'XTSE0180').top);
    }
  }
  return [...tops];
}

function noteDeclaration(declaration: OutlineElement, survey: Survey): void {
  survey.declarations.push(declaration);
  if (declaration.name.local !== 'function') return;

  const name = declaration.attributes.get('name')?.value.trim() ?? '';
  if (declaration.name.uri === FUNCTIONS_NAMESPACE) noteName(name, declaration, survey.exsltFunctions);
  else if (isXsl(declaration)) noteName(name, declaration, survey.xsltFunctions);
}

function noteUses(top: OutlineElement, survey: Survey): void {
  const { calledFunctions, soughtFunctions } = survey;
  const elements = [top];
  for (const element of elements) {
    survey.hasAssertion ||= isXsl(element, 'assert');
    const texts = Array.from(element.attributes.values(), ({ value }) => value);
    for (const child of element.children) {
      if (typeof child !== 'string') elements.push(child);
      // It may be a text value template.
      else if (child.includes('{')) texts.push(child);
    }

    for (const text of texts) {
      survey.readsCollection ||= COLLECTION.test(text);
      for (const [, name] of text.matchAll(CALL)) noteName(name, element, calledFunctions);
      for (const [, name] of text.matchAll(ENQUIRY)) noteName(name, element, soughtFunctions);
    }
  }
}

function noteName(written: string, { origin }: OutlineElement, names: Set<string>): void {
  if (written.startsWith('Q{')) {
    names.add(written.slice(1));
    return;
  }
  const name = splitQName(written);
  const uri = name?.prefix ? origin.namespaces.get(name.prefix) : undefined;
  if (uri !== undefined) names.add(clarkName(uri, name!.local));
}
