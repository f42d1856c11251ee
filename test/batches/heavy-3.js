import { runBatch } from '../../scripts/testing/batch.js';

runBatch('heavy', 3, 4);
