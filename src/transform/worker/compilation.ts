// One compilation in a worker.

import type { CompileContext } from '../../engines/engine.js';
import type { ExtensionFunctions } from '../../engines/extension-functions.js';
import { compileStylesheet } from '../../engines/index.js';
import { ApplyXsltError } from '../../errors.js';
import { isForeignCode } from '../../resources/gate.js';
import type { Compiled, CompileJob, WorkerSettings } from '../pool/protocol.js';
import type { Channel } from './channel.js';
import { lazily } from './lazily.js';

/** Most workers never validate. */
export const schemas = lazily(() => import('../../validation/schemas.js'));

/** Only a stylesheet that is all the operator's gets them, and that is known only once its modules have been read. */
async function compileWithExtensions(
  job: CompileJob,
  context: CompileContext,
  channel: Channel,
  functions: ExtensionFunctions,
): Promise<Compiled> {
  let hasForeignCode = false;
  const read: Channel['read'] = (uri, purpose) => {
    const content = channel.read(uri, purpose);
    hasForeignCode ||= isForeignCode(content, purpose);
    return content;
  };
  try {
    const compiled = await compileStylesheet(job, { ...context, functions, resolver: { read } });
    if (!hasForeignCode) return compiled;
  } catch (error) {
    if (!hasForeignCode) throw error;
  }
  return compileStylesheet(job, context);
}

export async function compileJob(
  job: CompileJob,
  channel: Channel,
  { limits, saxon, assertions }: WorkerSettings,
  functions: ExtensionFunctions | undefined,
): Promise<Compiled> {
  const { maxDepth, maxEntityExpansion, maxModuleDepth = Infinity, maxProgramLength = Infinity } = limits;
  const context: CompileContext = {
    resolver: channel,
    limits: { maxDepth: Math.min(maxDepth, maxModuleDepth), maxEntityExpansion },
    saxon,
    browserRules: job.browserRules,
    staticParameters: new Map(Object.entries(job.staticParameters ?? {})),
    enableAssertions: assertions,
  };

  let compiled: Compiled;
  if (job.isSchema)
    compiled = await (
      await schemas()
    ).compileSchema(job.uris[0], context, { ...job, companions: job.uris.slice(1) });
  else if (functions === undefined) compiled = await compileStylesheet(job, context);
  else compiled = await compileWithExtensions(job, context, channel, functions);

  if (compiled.program.length <= maxProgramLength) return compiled;
  const message = `The stylesheet compiles to more than ${maxProgramLength} characters of code.`;
  throw new ApplyXsltError('stylesheet-invalid', message);
}
