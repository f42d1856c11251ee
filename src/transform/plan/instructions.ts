import type { StylesheetInstruction } from '../../xml/stylesheet-instruction.js';
import type { Client } from '../request.js';
import type { StylesheetChoice } from '../settings.js';

export interface InstructionChoice {
  /** Several only for a cascade. */
  chosen: StylesheetInstruction[];
  explanation: string;
}

function mediaOf({ media }: StylesheetInstruction): string[] {
  return media?.toLowerCase().match(/[^\s,]+/g) ?? [];
}

function isGeneral(instruction: StylesheetInstruction): boolean {
  const media = mediaOf(instruction);
  return media.length === 0 || media.includes('all') || media.includes('screen');
}

export function instructionFor(
  medium: string,
  instructions: StylesheetInstruction[],
): StylesheetInstruction | undefined {
  return instructions.find((instruction) => mediaOf(instruction).includes(medium.toLowerCase()));
}

/** Chromium took the first instruction that was no alternate or had a title. */
export function chooseAlternate(instructions: StylesheetInstruction[]): InstructionChoice | undefined {
  const titled = instructions.find(({ title }) => title);
  return (
    titled && {
      chosen: [titled],
      explanation: 'It is the first alternate, and the document has nothing else.',
    }
  );
}

/** Chooses among a document's xml-stylesheet instructions, and adds to `vary` if the client's medium had a say. */
export function chooseInstructions(
  instructions: StylesheetInstruction[],
  { client, title }: { client: Client; title?: string },
  choice: StylesheetChoice,
  vary: Set<string>,
): InstructionChoice | undefined {
  const titled = title === undefined ? [] : instructions.filter((instruction) => instruction.title === title);
  const offered = titled.length > 0 ? titled : instructions;
  const subject = `xml-stylesheet instruction${titled.length > 0 ? ` titled "${title}"` : ''}`;

  if (offered.some(({ media }) => media)) {
    // A lone preferred instruction wins for every medium.
    if (offered.length > 1 || offered[0].alternate) vary.add('user-agent');
    const medium = client.medium ?? 'unknown';
    const match = instructionFor(medium, offered);
    if (match !== undefined) {
      return { chosen: [match], explanation: `It is the first ${subject} for the medium "${medium}".` };
    }
  }

  const preferred = titled.length > 0 ? titled : offered.filter(({ alternate }) => !alternate);
  if (preferred.length === 0) return undefined;
  if (offered.length === 1)
    return { chosen: preferred, explanation: `It is the document's only ${subject}.` };
  const general = preferred.filter(isGeneral);
  const pool = general.length > 0 ? general : preferred;
  const kind = `${subject} that ${general.length > 0 ? 'suits any medium' : 'is no alternate'}`;
  if (choice === 'cascade') return { chosen: pool, explanation: `Each ${kind} is imported, in order.` };
  return { chosen: [pool.at(choice === 'first' ? 0 : -1)!], explanation: `It is the ${choice} ${kind}.` };
}
