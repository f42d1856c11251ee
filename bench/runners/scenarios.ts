// In the place of a stylesheet, it takes a scenarios.xml. The check runs in a worker, as in the server.

import { UserFiles } from '#dist/cli/authoring/user-files.js';
import { loadScenarios } from '#dist/config/scenario-file.js';
import { ScenarioChecker } from '#dist/transform/scenarios/checker.js';
import { defaultTransformSettings } from '#dist/transform/settings.js';
import { Transformer } from '#dist/transform/transformer.js';
import { serveCommands } from './protocol.js';

const transformer = new Transformer(new UserFiles(), { ...defaultTransformSettings, workers: 1 });
let checker: ScenarioChecker | undefined;

await serveCommands(async (file) => {
  checker ??= new ScenarioChecker(loadScenarios([file]), transformer.machinery);
  return async (bytes) => (await checker!.check({ bytes, name: 'invoice.xml' })).report;
});
