import { runBatch } from '../../scripts/testing/batch.js';

runBatch('heavy', 2, 4);
