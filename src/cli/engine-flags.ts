// The flags that every command has for reading and compiling.

import { InvalidArgumentError, Option } from 'commander';
import { ENGINE_CHOICES } from '../engines/engine.js';
import { XSD_VERSIONS } from '../validation/validator.js';

export function engineOption(): Option {
  return new Option('--engine <NAME>', 'override the choice of engine').choices(ENGINE_CHOICES);
}

export function xsdVersionOption(): Option {
  return new Option(
    '--xsd-version <VERSION>',
    'the version of XSD (default: 1.0, unless the schema uses 1.1)',
  ).choices(XSD_VERSIONS);
}

export function xincludeOption(): Option {
  return new Option('--xinclude', 'process XInclude in the documents');
}

export function staticParameterOption(): Option {
  return new Option(
    '--static-param <NAME=VALUE>',
    'set a static parameter of XSLT 3.0 (repeatable)',
  ).argParser((text, earlier?: Record<string, string>) => {
    // The URI in {uri}name may have an equals sign of its own.
    const [, name, value] = /^((?:\{[^}]*\})?[^=]+)=(.*)$/s.exec(text) ?? [];
    if (name === undefined) throw new InvalidArgumentError('Write it as NAME=VALUE.');
    return { ...earlier, [name]: value };
  });
}
