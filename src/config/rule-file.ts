// The rule files of the XMLFilter servlet, read as routes.

import { ApplyXsltError } from '../errors.js';
import type { Route, RouteConditions } from '../transform/routes.js';
import type { Resource } from '../xml/input.js';
import { parseXml } from '../xml/parse.js';
import { stringValue } from '../xml/string-value.js';
import { kindOf, nameOf, NodeKind, nodes, withTrees } from '../xml/tree.js';
import { closestName, ConfigError, type ConfigProblem } from './problems.js';
import { contentType } from './route-schema.js';
import { reference } from './values.js';

interface Entry {
  name: string;
  attributes: Map<string, string>;
  text: string;
  line?: number;
}

export function parseRuleFile(resource: Resource, file: string): Route[] {
  const entries = readEntries(resource, file);
  const named = (name: string): Entry[] => entries.filter((entry) => entry.name === name);
  const stylesheets = new Map(
    named('xslsource').map(({ attributes, text }) => [attributes.get('name') ?? '', text]),
  );
  const problems: ConfigProblem[] = [];

  const routes = [...named('rule'), ...named('default')].map(({ name, attributes, line }): Route => {
    const report = (message: string): number => problems.push({ file, line, message });
    const { agent, accept, xsl = '', type } = Object.fromEntries(attributes);
    const stylesheet = stylesheets.get(xsl);
    if (!stylesheet) {
      const closest = stylesheet === undefined && closestName(xsl, stylesheets.keys());
      const advice = closest
        ? `Did you mean "${closest}"?`
        : `Add <xslsource name="${xsl}">path</xslsource>.`;
      report(`<${name} xsl="${xsl}"> names no stylesheet. ${advice}`);
    }
    if (stylesheet && !reference.safeParse(stylesheet).success) {
      report(`The xslsource "${xsl}" must be a path of the site, such as /xsl/page.xsl, or an http(s) URL.`);
    }
    if (name === 'rule' && agent === undefined && accept === undefined) {
      report('A <rule> needs an agent or an accept attribute. For every other client, write <default>.');
    }
    if (!contentType.optional().safeParse(type).success) {
      report(`type="${type}" is not a media type. Write one such as text/html.`);
    }
    const when: RouteConditions = { clients: 'all' };
    if (agent !== undefined) when.userAgent = [agent];
    if (accept !== undefined) when.accept = [accept];
    return { when, stylesheets: [stylesheet ?? ''], contentType: type };
  });
  if (problems.length > 0) throw new ConfigError(problems);
  return routes;
}

function readEntries(resource: Resource, file: string): Entry[] {
  try {
    return withTrees(() => {
      const { root, facts } = parseXml(resource, { positions: true });
      const entries: Entry[] = [];
      for (let node = root; node < nodes.end[root]; node++) {
        if (kindOf(node) === NodeKind.Attribute)
          entries.at(-1)?.attributes.set(nameOf(node).local, stringValue(node));
        if (kindOf(node) !== NodeKind.Element) continue;
        // The root element may have any name, those of the entries included.
        const name = nodes.parent[node] === root ? '' : nameOf(node).local;
        const line = facts.positions?.lines[node - root];
        entries.push({ name, attributes: new Map(), text: stringValue(node).trim(), line });
      }
      return entries;
    });
  } catch (error) {
    if (!(error instanceof ApplyXsltError)) throw error;
    throw new ConfigError([{ file, line: error.details.line, message: error.message }]);
  }
}
