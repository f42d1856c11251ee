// One call of SaxonJS.transform: its inputs, its way to the outside and its errors.

import { ApplyXsltError } from '../../errors.js';
import type { ResultDocument, RunOptions } from '../engine.js';
import { entryName } from '../shared/names.js';
import { NOWHERE } from '../shared/result-documents.js';
import { tooLongToHold } from '../shared/tracing.js';
import { toDom } from './dom.js';
import { isAboutParameter, parameterValues } from './parameters.js';
import { placeOfLine } from './places.js';
import { Reads } from './reads.js';
import { principalAttributes, reportedAttributes } from './result-document.js';
import { type DomNode, faultOf, type Host, messageText, transform } from './saxonjs.js';
import { definedOnly, type OutputAttributes, type Program, toEqName } from './sef.js';

export interface Delivery {
  destination: 'stdout' | 'serialized' | 'document';
  outputProperties: Record<string, unknown>;
  write?: (text: string) => void;
  /** Takes a serialized secondary result. */
  writeDocument: (result: ResultDocument, text: string, attributes: OutputAttributes) => void;
}

export interface Delivered {
  principal: unknown;
  /** The principal result, if xsl:result-document made it. */
  document?: { content: unknown; attributes: OutputAttributes };
}

/** An unknown initial template or mode, and a required parameter left out: the caller's slips. */
const CALLER_ERRORS = ['XTDE0040', 'XTDE0045', 'XTDE0050'];

/** Keeps the first exception of the caller's callbacks, which SaxonJS would rewrap and xsl:try would swallow. */
class Callbacks {
  private failure: { error: unknown } | undefined;

  guard<Arguments extends unknown[], Result>(callback: (...args: Arguments) => Result): typeof callback {
    return (...args) => {
      this.rethrow();
      try {
        return callback(...args);
      } catch (error) {
        this.failure ??= { error };
        throw error;
      }
    };
  }

  rethrow(): void {
    if (this.failure !== undefined) throw this.failure.error;
  }
}

function inputsOf({ facts, namespaces }: Program, options: RunOptions): Record<string, unknown> {
  const { source, initialTemplate, initialMode } = options;
  const sourceNode = source && toDom(source);
  return definedOnly({
    sourceNode,
    stylesheetParams: parameterValues(facts, options.parameters, sourceNode),
    initialTemplate: initialTemplate && toEqName(entryName(initialTemplate, namespaces)),
    initialMode: initialMode && toEqName(entryName(initialMode, namespaces)),
  });
}

function explained(error: unknown, program: Program, options: RunOptions): unknown {
  if (error instanceof ApplyXsltError || !(error instanceof Error)) return error;
  const fault = faultOf(error);
  const place = placeOfLine(program.places, fault?.line);
  if (error.message.includes('Maximum call stack size exceeded')) {
    const message = 'The stylesheet recurses too deeply, perhaps without end. Check its stopping condition.';
    return new ApplyXsltError('transform-failed', message, place, { cause: error });
  }
  if (fault === undefined && /^Invalid (string|array) length/.test(error.message)) return tooLongToHold();
  const w3cCode = fault?.w3cCode;
  const blamesCaller =
    CALLER_ERRORS.includes(w3cCode ?? '') ||
    (fault && isAboutParameter(fault, program.facts, options.parameters));
  const code = blamesCaller ? 'bad-parameter' : 'transform-failed';
  const message = fault?.message ?? `SaxonJS could not run the stylesheet: ${error.message}`;
  return new ApplyXsltError(code, message, { ...place, w3cCode }, { cause: error });
}

export function runProgram(program: Program, options: RunOptions, delivery: Delivery): Delivered {
  const { resolver, onMessage, baseOutputUri: base = NOWHERE } = options;
  /** The attributes that each xsl:result-document has reported, by its URI. See result-document.ts. */
  const reports = new Map<string, OutputAttributes>();
  /** The attributes of the result at this URI, if it is the principal one. */
  const principalOf = (uri: string): OutputAttributes | undefined =>
    uri === base ? (reports.get(uri) ?? {}) : principalAttributes(uri);
  const callbacks = new Callbacks();
  const reads = new Reads(resolver, program);
  let document: Delivered['document'];

  const host: Host = {
    read: callbacks.guard((uri: string) => {
      const content = reads.content(uri);
      return content && { text: content.text, document: callbacks.guard(content.document) };
    }),
    write: callbacks.guard((text: string) => delivery.write?.(text)),
    trace: callbacks.guard((text: string) => onMessage?.({ text })),
  };

  const deliverMessage = callbacks.guard((message: DomNode) => {
    const attributes = reportedAttributes(message);
    if (attributes === undefined) onMessage?.({ text: messageText(message) });
    else if (URL.canParse(attributes.href, base))
      reports.set(new URL(attributes.href, base).href, attributes);
  });

  // SaxonJS calls this with the content of each xsl:result-document.
  const save = callbacks.guard((given: unknown, content: unknown) => {
    const uri = String(given);
    const attributes = principalOf(uri);
    if (attributes === undefined) {
      const { href = uri.replace(base, ''), ...reported } = reports.get(uri) ?? {};
      delivery.writeDocument({ href, uri }, (content as string | null) ?? '', reported);
      return;
    }
    if (document !== undefined) {
      throw new ApplyXsltError('transform-failed', 'There are two principal results.', {
        w3cCode: 'XTDE1490',
      });
    }
    document = { content, attributes };
  });

  if (program.facts.volatile || program.allowJavaScript) options.onVolatile?.();
  const { destination, outputProperties } = delivery;
  let principal;
  try {
    principal = transform(
      {
        ...inputsOf(program, options),
        stylesheetInternal: program.sef,
        destination,
        outputProperties,
        baseOutputURI: base,
        deliverMessage,
        deliverResultDocument: (uri: unknown) => ({
          destination: destination === 'document' && principalOf(String(uri)) ? destination : 'serialized',
          save,
        }),
      },
      host,
    );
  } catch (error) {
    callbacks.rethrow();
    throw reads.refusalBehind(error) ?? explained(error, program, options);
  }
  callbacks.rethrow();
  return { principal, document };
}
