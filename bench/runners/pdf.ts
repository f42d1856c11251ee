import { renderPdf } from '#dist/library/pdf.js';
import { serveCommands } from './protocol.js';

// The source is XSL-FO, so there is no stylesheet.
await serveCommands(async () => async (bytes) => (await renderPdf(bytes)).bytes);
