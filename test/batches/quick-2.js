import { runBatch } from '../../scripts/testing/batch.js';

runBatch('quick', 2, 2);
