// fn:transform (F&O 3.1 §17.2.1). The inner run is on this engine, and reads through the caller's resolver.

import { ApplyXsltError } from '../../../errors.js';
import { fail, XPathError } from '../../../xdm/errors.js';
import { type FunctionItem, type Sequence, XdmMap } from '../../../xdm/items.js';
import { DocumentOutput } from '../../../xdm/output/output.js';
import { SequenceOutput } from '../../../xdm/output/sequence-output.js';
import { buildsTree, openText, treeOf } from '../../../xdm/serialize/result.js';
import { nodes } from '../../../xml/tree.js';
import { urlOf } from '../../../xpath31/dynamic-context.js';
import type { CallSite } from '../../../xpath31/functions/definition.js';
import type { Resolver } from '../../engine.js';
import type { Destination, ResultRequest } from '../invocation.js';
import type { Run } from '../runtime/run.js';
import { invalidOptions, TransformOptions } from './options.js';
import { type InnerCompiler, stylesheetFor } from './stylesheets.js';

const POST_PROCESS = 'function(xs:string, item()*) as item()*';

/** Gathers one result in a delivery format, and hands it over when it is closed. */
function delivering(
  { uri, parameters }: ResultRequest,
  requested: string | undefined,
  deliver: (result: Sequence) => void,
): Destination {
  const format = requested ?? (buildsTree(parameters) ? 'document' : 'raw');
  if (format === 'serialized') {
    const { out, finish } = openText(parameters);
    return { out, close: () => deliver([finish()]) };
  }
  if (format === 'document' && typeof parameters.itemSeparator !== 'string') {
    const out = new DocumentOutput(uri);
    return { out, close: () => deliver([out.finish()]) };
  }
  const out = new SequenceOutput(uri);
  return {
    out,
    close: () => deliver(format === 'raw' ? out.finish() : [treeOf(out.finish(), parameters, uri)]),
  };
}

function resultsOf(options: TransformOptions, site: CallSite, compile: InnerCompiler): Map<string, Sequence> {
  const format = options.deliveryFormat;
  const stated = options.text('base-output-uri');
  const baseOutputUri =
    stated && (urlOf(stated, site.baseUri)?.href ?? invalidOptions(`"${stated}" is not a URI.`));
  const stylesheet = stylesheetFor(options, site, compile);
  const { resolver, onVolatile } = site.run.dynamicOptions;
  const { onMessage, onWarning } = (site.run as Partial<Run>).invocation ?? {};
  const invocation = {
    ...options.invocation((node) => stylesheet.stripped(node)),
    ...{ resolver: resolver as Resolver, baseOutputUri: baseOutputUri || undefined, onVolatile, onWarning },
    onMessage: options.item('enable-messages', 'xs:boolean') === false ? undefined : onMessage,
  };
  const results = new Map<string, Sequence>();
  stylesheet.transform(invocation, (request) => {
    const isPrincipal = request.href === undefined;
    const key = isPrincipal ? baseOutputUri || 'output' : baseOutputUri ? request.uri! : request.href!;
    const destination = delivering(request, format, (result) => {
      // The run goes on, and must not free what it has delivered.
      if (!isPrincipal && format !== 'serialized') nodes.pin();
      // A stylesheet that writes only secondary results has no principal one.
      if (!isPrincipal || results.size === 0 || !destination.out.isEmpty) results.set(key, result);
    });
    return destination;
  });
  return results;
}

/** What is wrong with the inner stylesheet, or with how it was called, is a dynamic error of the caller's. */
function asDynamicError(error: unknown): never {
  const codes = ['stylesheet-invalid', 'stylesheet-not-found', 'document-malformed', 'bad-parameter'];
  if (!(error instanceof ApplyXsltError) || error instanceof XPathError || !codes.includes(error.code))
    throw error;
  const { w3cCode, isDeclined, file, line } = error.details;
  const place = line === undefined ? '' : ` (${file}, line ${line})`;
  return fail(
    w3cCode ?? (isDeclined ? 'FOXT0001' : 'FOXT0002'),
    `transform() failed${place}: ${error.message}`,
  );
}

export function runTransform(map: XdmMap, site: CallSite, compile: InnerCompiler): XdmMap {
  const options = new TransformOptions(map);
  const postProcess = options.item<FunctionItem>('post-process', POST_PROCESS);
  try {
    const results = [...resultsOf(options, site, compile)];
    return XdmMap.of(results.map(([key, result]) => [key, postProcess?.call([key], result) ?? result]));
  } catch (error) {
    return asDynamicError(error);
  }
}
