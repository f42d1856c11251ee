import { outputPropertiesOf } from '../../xdm/serialize/parameters.js';
import { withTrees } from '../../xml/tree.js';
import { Effects } from '../../xpath31/effects.js';
import type { CompiledStylesheet } from '../engine.js';
import { withinStack } from '../shared/modules.js';
import type { Transform } from './fn-transform/definition.js';
import { ProgramWriter } from './generate/program.js';
import type { Xslt30CompileContext } from './invocation.js';
import { StaticVariables } from './parse/statics.js';
import { readStylesheet } from './parse/stylesheet.js';

/** Parse, then plan and generate. A fragment in `uri` names an embedded stylesheet by its id. Static expressions may call `transform`. */
export function compileProgram(
  uri: string,
  context: Xslt30CompileContext,
  transform: Transform,
): CompiledStylesheet {
  const reading = { context, warnings: [], joinsTexts: true };
  const statics = new StaticVariables(context, transform);
  return withinStack(uri, () => {
    const writer = new ProgramWriter(
      withTrees(() => readStylesheet(uri, reading, statics)),
      context.functions,
    );
    if (context.takesFunctionItems) writer.noteFunctionItem(Effects.Unknown);
    const program = writer.write();
    return {
      engine: 'xslt30',
      uri,
      parameters: program.parameters.map(({ name }) => name),
      staticParameters: [...statics.parameterNames],
      output: outputPropertiesOf(writer.model.outputs.get('') ?? {}),
      warnings: reading.warnings,
      isSelfContained: !writer.readsResources && !writer.isVolatile,
      isRepeatable: !writer.isVolatile,
      program: JSON.stringify({
        ...program,
        limits: context.limits,
        extensionNames: context.functions && [...context.functions.keys()],
        enablesAssertions: context.enableAssertions,
      }),
    };
  });
}
