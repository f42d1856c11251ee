import { z } from 'zod';
import { closestName } from './problems.js';

/** A mapping of settings. An unknown key is a fault, whose message holds a line of advice for each such key. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const advise = (key: string): string => {
    const closest = closestName(key, Object.keys(shape));
    return closest ? `Did you mean "${closest}"?` : 'docs/configuration.md lists the settings.';
  };
  return z.strictObject(shape, {
    error: (issue) => (issue.code === 'unrecognized_keys' ? issue.keys.map(advise).join('\n') : undefined),
  });
}
