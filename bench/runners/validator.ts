import { pathToFileURL } from 'node:url';
import { compileSchema } from '#dist/library/index.js';
import { serveCommands } from './protocol.js';

await serveCommands(async (stylesheet, schemas) => {
  // The command `compile` names its one schema in the place of a stylesheet.
  const files = schemas.length > 0 ? schemas : [stylesheet];
  const schema = await compileSchema(files.map((file) => pathToFileURL(file)));
  return async (bytes) => {
    const { findings } = await schema.validate(bytes);
    const rules = findings.map(({ rule, message }) => rule ?? message);
    return Buffer.from(`fired: ${rules.sort().join(' ')}`);
  };
});
