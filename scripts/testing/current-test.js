// In a batch, `import t from 'tap'` leads here. So a file's tests, fixtures and teardowns end with that file.

import { running } from './batch.js';

export default running.test;
