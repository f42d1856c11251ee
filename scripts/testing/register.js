// Lets this thread import the tests' .ts files.

import { register } from 'node:module';

register('./hooks.js', import.meta.url);
