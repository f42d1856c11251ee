import { pathToFileURL } from 'node:url';
import { compileSchema } from '#dist/library/index.js';
import { serveCommands } from './protocol.js';

await serveCommands(async (_stylesheet, schemas) => {
  const schema = await compileSchema(schemas.map((file) => pathToFileURL(file)));
  return async (bytes) => {
    const { findings } = await schema.validate(bytes);
    const rules = findings.map(({ rule, message }) => rule ?? message);
    return Buffer.from(`fired: ${rules.sort().join(' ')}`);
  };
});
