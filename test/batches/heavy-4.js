import { runBatch } from '../../scripts/testing/batch.js';

runBatch('heavy', 4, 4);
