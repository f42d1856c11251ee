import type { EngineChoice } from '../engines/engine.js';
import type { ReportFormat } from '../validation/report.js';
import type { XsdVersion } from '../validation/validator.js';
import type { OutputProperties } from '../xml/serialize/output.js';
import { type Captures, decodePath, PathPattern } from './path-pattern.js';
import type { PdfChoices } from './pdf/choices.js';

/** What routes can test of a client. */
export interface RoutedClient {
  /** From `xslt.media`, or else from media.properties. */
  readonly medium?: string;
  readonly userAgent?: string;
  readonly accept?: string;
  /** Without the port. */
  readonly host?: string;
  /** Whether it is a browser that is loading a page. */
  readonly isNavigating?: boolean;
  /** Whether User-Agent names a crawler or a scraper. Absent if other headers leave no doubt. */
  readonly isRobot?: boolean;
}

/** Every condition that is given must hold; within a list, any one item. */
export interface RouteConditions {
  /** Case-sensitive substrings of User-Agent. */
  userAgent?: string[];
  /** Substrings of Accept. */
  accept?: string[];
  medium?: string[];
  /** Host names; `*.example.org` matches its subdomains. */
  host?: string[];
  /** Root elements, each as `local` (in any namespace) or `{uri}local`. */
  root?: string[];
  /** An XPath expression that must be true of the document. */
  test?: string;
  /**
   * Who gets the result at a document's own URL. By default, `all` if the route has a source or tests the client
   * itself, and else only `browsers` that are navigating.
   */
  clients?: 'browsers' | 'all';
}

export interface Route {
  /** See PathPattern. Without it, the route matches every path, and posted documents. */
  path?: string;
  when?: RouteConditions;
  /** The name of a source, `none`, or a site path that may hold captures. */
  source?: string;
  /** An XPath to the element of the source that stands for the document. */
  unwrap?: string;
  /** A pipeline; each may hold captures. Without any, the stylesheet is chosen as if there were no route. */
  stylesheets?: string[];
  /** They beat the request's and may hold captures. Each capture is a parameter too. */
  parameters?: Record<string, string>;
  /** The request parameters that get through; by default, all. */
  allowParameters?: string[];
  allowXslUrl?: boolean;
  allowSchemaUrl?: boolean;
  /** The schemas that the source must pass; each may hold captures. */
  validate?: string[];
  /** Answers with the report of the validation, and transforms nothing. */
  report?: ReportFormat;
  xsdVersion?: XsdVersion;
  template?: string;
  mode?: string;
  select?: string;
  output?: OutputProperties;
  /** Formats the result, which must be XSL-FO. */
  format?: 'pdf';
  pdf?: PdfChoices;
  /** Replaces the media type of the result. */
  contentType?: string;
  engine?: EngineChoice;
  staticParameters?: Record<string, string>;
  cacheControl?: string;
}

export interface RouteMatch {
  route: Route;
  captures: Captures;
}

export interface RootElement {
  uri: string;
  local: string;
}

const NO_CAPTURES: Captures = new Map();

function matchesHost(pattern: string, host: string): boolean {
  const wanted = pattern.toLowerCase();
  return wanted.startsWith('*.') ? host.endsWith(wanted.slice(1)) : host === wanted;
}

function suitsClient({ userAgent, accept, medium, host }: RouteConditions, client: RoutedClient): boolean {
  return (
    (host?.some((pattern) => matchesHost(pattern, client.host?.toLowerCase() ?? '')) ?? true) &&
    (userAgent?.some((part) => client.userAgent?.includes(part)) ?? true) &&
    (accept?.some((part) => client.accept?.toLowerCase().includes(part.toLowerCase())) ?? true) &&
    (medium?.includes(client.medium ?? 'unknown') ?? true)
  );
}

export function servesAllClients({ when = {}, source }: Route): boolean {
  if (when.clients !== undefined) return when.clients === 'all';
  return (source ?? when.userAgent ?? when.accept ?? when.medium) !== undefined;
}

export function suitsRoot(route: Route, root: RootElement | undefined): boolean {
  return (
    route.when?.root?.some((name) => root && [root.local, `{${root.uri}}${root.local}`].includes(name)) ??
    true
  );
}

export class RouteTable {
  private readonly patterns: (PathPattern | undefined)[];

  constructor(readonly routes: readonly Route[]) {
    this.patterns = routes.map(({ path }) => (path === undefined ? undefined : new PathPattern(path)));
  }

  /** Those that make a PDF, as they are for a client that asks for one. */
  get forPdf(): RouteTable {
    const routes = this.routes.filter(({ format }) => format === 'pdf');
    return new RouteTable(
      routes.map((route) => ({ ...route, when: { ...route.when, medium: undefined, accept: undefined } })),
    );
  }

  /**
   * The routes that suit a request, in order, as far as that can be told without its document. The headers that
   * had a say are added to `vary`.
   */
  candidates(
    path: string | undefined,
    client: RoutedClient,
    atOwnUrl: boolean,
    vary?: Set<string>,
  ): RouteMatch[] {
    const matches: RouteMatch[] = [];
    if (this.routes.length === 0) return matches;
    const decoded = path === undefined ? undefined : decodePath(path);
    for (const [index, route] of this.routes.entries()) {
      const pattern = this.patterns[index];
      const captures = pattern === undefined ? NO_CAPTURES : decoded && pattern.match(decoded);
      if (!captures) continue;
      const { when = {} } = route;
      if (when.userAgent ?? when.medium) vary?.add('user-agent');
      if (when.accept) vary?.add('accept');
      if (!suitsClient(when, client)) continue;
      if (atOwnUrl && !servesAllClients(route) && !client.isNavigating) continue;
      matches.push({ route, captures });
      if (when.root === undefined && when.test === undefined) break;
    }
    return matches;
  }
}
