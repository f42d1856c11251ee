import { outputPropertiesOf } from '../../xdm/serialize/parameters.js';
import { withTrees } from '../../xml/tree.js';
import type { CompiledStylesheet } from '../engine.js';
import { withinStack } from '../shared/modules.js';
import { ProgramWriter } from './generate/program.js';
import type { Xslt30CompileContext } from './invocation.js';
import { StaticVariables } from './parse/statics.js';
import { readStylesheet } from './parse/stylesheet.js';

/** Parse, then plan and generate. A fragment in `uri` names an embedded stylesheet by its id. */
export function compileXslt30(uri: string, context: Xslt30CompileContext): CompiledStylesheet {
  const reading = { context, warnings: [], joinsTexts: true };
  const statics = new StaticVariables(context);
  return withinStack(uri, () => {
    const writer = new ProgramWriter(withTrees(() => readStylesheet(uri, reading, statics)));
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
      program: JSON.stringify({ ...program, limits: context.limits }),
    };
  });
}
