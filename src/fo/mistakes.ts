// What the formatter says about the FO: an error for what Apache FOP refuses even when it is lenient, and a warning
// for the rest.

import { ApplyXsltError, type Warning } from '../errors.js';
import { childElements } from '../xml/children.js';
import { kindOf, nameOf, NO_NODE, NodeKind, nodes } from '../xml/tree.js';

const MAX_WARNINGS = 100;
const MAX_STEPS = 12;
const MAX_QUOTED = 80;

/** The last steps of an element's path in the result. */
function pathOf(element: number): string {
  const steps: string[] = [];
  for (let node = element; node !== NO_NODE && kindOf(node) === NodeKind.Element; node = nodes.parent[node]) {
    if (steps.length === MAX_STEPS) return `//${steps.join('/')}`;
    const parent = nodes.parent[node];
    const siblings = parent === NO_NODE ? [node] : childElements(parent);
    const namesakes = siblings.filter((sibling) => nodes.type[sibling] === nodes.type[node]);
    const position = namesakes.length > 1 ? `[${namesakes.indexOf(node) + 1}]` : '';
    steps.unshift(nameOf(node).lexical + position);
  }
  return `/${steps.join('/')}`;
}

export function quoted(text: string): string {
  return `"${text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text}"`;
}

/** `problem` continues a sentence whose subject is the element. */
function sentenceAbout(element: number, problem: string): string {
  return `${nameOf(element).lexical} ${problem}. It is at ${pathOf(element)} in the result.`;
}

export class FoMistake extends ApplyXsltError {
  /** The local name. */
  readonly element: string;

  constructor(
    readonly node: number,
    problem: string,
    readonly property?: string,
    readonly value?: string,
  ) {
    super('transform-failed', sentenceAbout(node, problem));
    this.element = nameOf(node).local;
  }
}

/** Gives each warning once, for the first element that earns it. */
export class Warnings {
  private readonly given = new Set<string>();

  constructor(private readonly onWarning: (warning: Warning) => void) {}

  /** Warnings of one `kind` count as the same. */
  about(element: number, problem: string, kind = problem): void {
    if (this.given.has(kind) || this.given.size >= MAX_WARNINGS) return;
    this.given.add(kind);
    this.onWarning({ message: sentenceAbout(element, problem) });
  }
}
