// Finds the lines inside a document's payloads that match, through all layers.
import type { Chunks } from '../codec/chunks';
import { Base64Error, hasCode } from '../codec/errors';
import { findInBatches, type Batches, type Found } from '../locate/find';
import { SLICE_LENGTH } from '../platform/bytes';
import { PlaceFinder, type Place, type TextSource } from '../text/source';
import { openContent, textAtHand, textOf, withoutMark, type OpenContent } from './content';
import { LONGEST_MATCH, type Matcher } from './matcher';

/** Of a longer line, only the stretch round the match is given. */
const LONGEST_SHOWN = 1000;
const LINE_END = /\r\n?|\n/;

export const FOR_SEARCH = { keepsContent: true };

export interface Hit {
  text: string;
  /** Where the match starts in that text. */
  at: number;
}

/** Each has the place of its payload's start. A hit has the payload's name too. */
export type Finding = Place & ((Hit & { name?: string }) | { error: Base64Error });

function hitOf(line: string, at: number): Hit {
  if (line.length <= LONGEST_SHOWN) return { text: line, at };
  const start = Math.max(0, at - LONGEST_SHOWN / 4);
  const [lead, end] = [start > 0 ? '…' : '', start + LONGEST_SHOWN];
  return { text: lead + line.slice(start, end) + (end < line.length ? '…' : ''), at: at - start + lead.length };
}

/** Binary may hold text too. */
async function* asUtf8(chunks: Chunks): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for await (const chunk of chunks)
    for (let at = 0; at < chunk.length; at += SLICE_LENGTH)
      yield decoder.decode(chunk.subarray(at, at + SLICE_LENGTH), { stream: true });
}

const withoutLastIfEmpty = (lines: string[]): string[] => (lines.at(-1) === '' ? lines.slice(0, -1) : lines);

/**
 * One hit for each matching line of a payload of any size. A value that is encoded twice holds text at two depths. The
 * outer one is searched where the inner has no hit.
 */
export async function* hitsIn(source: TextSource, found: Found, matcher: Matcher, depth?: number): AsyncGenerator<Hit> {
  const content = await openContent(source, found, depth);
  let isFound = false;
  for await (const hit of hitsInContent(content, matcher)) {
    isFound = true;
    yield hit;
  }
  const outer = content.layers.findLastIndex(({ isCompression }) => !isCompression);
  if (!isFound && outer >= 0) yield* hitsIn(source, found, matcher, outer);
}

async function* hitsInContent({ mediaType, chunks, close }: OpenContent, matcher: Matcher): AsyncGenerator<Hit> {
  const { charset = 'utf-8' } = mediaType;
  // The last line so far, and whether an earlier piece of it has matched.
  let open = '';
  let isTold = false;
  async function* search(lines: string[], goesOn: boolean): AsyncGenerator<Hit> {
    for (const [index, at] of (await matcher.search(lines)).entries()) {
      if (at >= 0 && !isTold) yield hitOf(lines[index], at);
      isTold = goesOn && (isTold || at >= 0);
    }
  }
  try {
    for await (const text of charset === 'utf-8' ? asUtf8(chunks) : withoutMark(textOf(chunks, charset))) {
      // A CR at the end may be half of a line end.
      const lines = (open + text).split(/\r\n|\r(?!$)|\n/);
      open = lines.pop() ?? '';
      yield* search(lines, false);
      if (open.length < SLICE_LENGTH) continue;
      yield* search([open], true);
      open = open.slice(-LONGEST_MATCH);
    }
    yield* search(withoutLastIfEmpty(open.split(LINE_END)), false);
  } finally {
    await close();
  }
}

/** Gives findings a few at a time. A payload that cannot be read is one of them, and the search goes on. */
export async function* search(
  source: TextSource,
  matcher: Matcher,
  batches: Batches = findInBatches(source, FOR_SEARCH),
): AsyncGenerator<Finding[]> {
  const places = new PlaceFinder(source);
  const placeOf = async ({ start }: Found): Promise<Place> => places.placeInReach(start) ?? places.placeOf(start);
  try {
    for await (const batch of batches) {
      // The small payloads of a batch go to the matcher together.
      const linesOf = batch
        .map((found) =>
          textAtHand(found)
            ?.replace(/^\ufeff/, '')
            .split(LINE_END),
        )
        .map((lines) => lines && withoutLastIfEmpty(lines));
      const all = linesOf.flatMap((lines) => lines ?? []);
      const matches = (all.length > 0 ? await matcher.search(all) : []).values();
      let findings: Finding[] = [];
      for (const [index, found] of batch.entries()) {
        for (const line of linesOf[index] ?? []) {
          const at = matches.next().value ?? -1;
          if (at >= 0) findings.push(Object.assign(await placeOf(found), hitOf(line, at), { name: found.name }));
        }
        if (linesOf[index]) continue;
        try {
          for await (const hit of hitsIn(source, found, matcher)) {
            if (findings.push(Object.assign(await placeOf(found), hit, { name: found.name })) < 1000) continue;
            yield findings;
            findings = [];
          }
        } catch (error) {
          if (!(error instanceof Base64Error) || hasCode(error, 'cancelled', 'source-changed', 'io')) throw error;
          findings.push({ ...(await placeOf(found)), error });
        }
      }
      if (findings.length > 0) yield findings;
    }
  } finally {
    await places.close();
  }
}
