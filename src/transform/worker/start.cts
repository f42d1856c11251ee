import bundles = require('../../bundle-loader.cjs');

if (bundles.isBundled) bundles.load('worker.js');
else void import('./main.js');
