import { runBatch } from '../../scripts/testing/batch.js';

runBatch('heavy', 1, 4);
