import { runBatch } from '../../scripts/testing/batch.js';

runBatch('quick', 1, 2);
