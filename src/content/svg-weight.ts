// Estimates the work of drawing an SVG. A few hundred bytes of nested <use> can stand for billions of elements.
import { decodeLeniently } from '../text/evidence';
import { dimensionsOf } from './dimensions';

export interface Weight {
  /** With each reference counted as a copy of what it refers to. */
  elements: number;
  /** Of the images embedded in it. */
  pixels: number;
}

interface Element {
  /** Its children, and the ids that it refers to. */
  parts: (Element | string)[];
  count?: number;
}

/** A tag and the text after it. No attribute holds a "<". */
const TAG = /<!--[^]*?(?:-->|$)|<(\/?)([\w:.-]+)([^<]*)/g;
const DEEPEST = 256;

/** It follows `href`, and not style rules: it stops accidents and the known bombs, not every slow drawing. */
export function weighSvg(text: string, mostElements: number): Weight {
  const root: Element = { parts: [] };
  const open = [root];
  const byId = new Map<string, Element>();
  let written = 0;
  for (const [, closing, name, attributes] of text.matchAll(TAG)) {
    if (closing && open.length > 1) open.pop();
    if (closing || !name) continue;
    if (++written > mostElements) return { elements: written, pixels: 0 };
    const reference = /\bhref\s*=\s*["']\s*#([^"']+)/.exec(attributes)?.[1];
    const element: Element = { parts: reference && name !== 'a' ? [reference] : [] };
    const id = /\sid\s*=\s*["']([^"']+)/.exec(attributes)?.[1];
    if (id && !byId.has(id)) byId.set(id, element);
    open[open.length - 1].parts.push(element);
    if (!attributes.includes('/>')) open.push(element);
  }

  function countOf(part: Element | string, depth: number): number {
    const element = typeof part === 'string' ? byId.get(part) : part;
    if (!element) return 0;
    if (depth > DEEPEST) return Infinity;
    if (element.count !== undefined) return element.count;
    // Browsers do not follow a reference that leads back to itself.
    element.count = 0;
    return (element.count = element.parts.reduce((sum, each) => sum + countOf(each, depth + 1), 1));
  }

  let pixels = 0;
  for (const [, body] of text.matchAll(/;base64,([\w+/\s]{32,200000})/g)) {
    const { width = 0, height = 0 } = dimensionsOf(decodeLeniently(body, false).bytes) ?? {};
    pixels += width * height;
  }
  return { elements: countOf(root, 0) - 1, pixels };
}
