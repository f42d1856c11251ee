#!/usr/bin/env node

import { createRequire } from 'node:module';
import type Bundles from '../bundle-loader.cjs';

// To import CommonJS, Node would first start a parser for its exports.
const bundles = createRequire(import.meta.url)('../bundle-loader.cjs') as typeof Bundles;

// Scripts call `transform` once for each file, so its start matters most.
if (process.argv[2] === 'transform' && bundles.isBundled) bundles.load('transform.js');
else await import('./whole-program.js');
