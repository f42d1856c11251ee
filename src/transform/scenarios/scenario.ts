// A configuration of KoSIT's validator as plain data, and what passes between the threads to run it.

import type { AnnotatedReport, Severity } from '../../validation-report.js';
import type { BoundXPath } from '../operators-xpath.js';

export const SCENARIOS_NAMESPACE = 'http://www.xoev.de/de/validator/framework/1/scenarios';
export const REPOSITORY_SCHEME = 'repository';

/** An element of the configuration, which reports quote. */
export interface Definition {
  local: string;
  attributes: Record<string, string>;
  content: Definition[] | string;
}

export interface ScenarioResource {
  name: string;
  uri: string;
  definition: Definition;
}

export interface Scenario {
  name: string;
  match: BoundXPath;
  /** Together they are one XSD. */
  schemas: ScenarioResource[];
  /** Stylesheets that write SVRL. */
  rules: ScenarioResource[];
  /** Without it, the report is the input that this stylesheet would get. */
  report?: ScenarioResource;
  /** The ids of the assertions to which the scenario gives another severity. */
  customLevels: [id: string, severity: Severity][];
  acceptMatch?: BoundXPath;
  definition: Definition;
}

/** Of one or more configurations. */
export interface ScenarioSet {
  scenarios: Scenario[];
  /** The report on a document that has no scenario. As in KoSIT's validator, it is the first configuration's. */
  fallback: ScenarioResource;
  /** The first configuration's file, as UTF-8. */
  text: string;
  /** The folders of the `repository:` URIs. */
  repositories: string[];
}

export interface CheckRequest {
  /** Of the file that was sent. */
  name: string;
  /** Asks for `findings` and `pages`, which the report alone does not need. */
  wantsDetails?: boolean;
}

export interface CheckJob extends CheckRequest {
  /** The `match` of every scenario. */
  tests: BoundXPath[];
  /** The indexes of those that the document is taken to pass. If it passes others, the job gives them and ends. */
  matching: number[];
  /** Absent unless exactly one matches. The job's steps are its XSD, its rules and its report. */
  scenario?: Scenario;
  /** Of the matching scenarios. */
  names: string[];
  /** SHA-256 of the file that was sent, in base64. */
  hash: string;
  sourceNote?: string;
  /** Why no XML could be taken out of the file. */
  fault?: string;
  engineName: string;
  /** For the details: whether each of the scenario's rules lists the rules that fire. */
  listsFiredRules?: boolean[];
}

export interface Verdict {
  /** `failed` means that the document is not well-formed, or that a check could not run. */
  status: 'accepted' | 'rejected' | 'failed';
  scenario?: string;
  /** With the scenario's own severities. `valid` is true only for an accepted document. */
  findings?: AnnotatedReport;
  /** The HTML that is embedded in the report, each with its `data-report-type`. */
  pages?: { type: string; html: string }[];
}

/** The scenarios that really match, or else the verdict. The report is then the outcome's bytes. */
export type ScenarioOutcome = number[] | Verdict;
