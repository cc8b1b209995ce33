// The names in certificates, as text in which one cannot pass for two.
import { hexText, latin1Text } from '../../platform/bytes';
import { CONTEXT, nameOf, oidOf, stringOf, type Value } from './asn1';

/** As RFC 4514 has it: "Shop, Inc." is written "Shop\, Inc.". */
const escaped = (text: string): string => text.replace(/[,+"\\<>;]|^[ #]| $/g, '\\$&');

const valueText = (value: Value, spell = (text: string): string => text): string => {
  const text = stringOf(value);
  return text === undefined ? `#${hexText(value.raw)}` : spell(text);
};

export function nameText(name: Value): string {
  const pairsOf = ({ parts }: Value): string[] =>
    parts.flatMap((pair) => (pair.parts.length === 2 ? `${nameOf(pair)}=${valueText(pair.parts[1], escaped)}` : []));
  return name.parts.flatMap((set) => pairsOf(set).join(' + ') || []).join(', ');
}

/** The common name in what `nameText` gives, or else its last value. */
export function commonNameIn(text: string): string | undefined {
  // O=Shop\, Inc., CN=shop.example
  const pairs = [...text.matchAll(/([^=]+)=((?:\\.|[^\\])*?)(?:, | \+ |$)/gsy)];
  return (pairs.find(([, name]) => name === 'CN') ?? pairs.at(-1))?.[2].replace(/\\(.)/gs, '$1');
}

function addressText(bytes: Uint8Array): string {
  if (bytes.length !== 16) return bytes.length === 4 ? bytes.join('.') : `#${hexText(bytes)}`;
  // A URL shortens it as RFC 5952 asks: "::1".
  return new URL(`http://[${hexText(bytes).replace(/.{4}(?!$)/g, '$&:')}]`).hostname.slice(1, -1);
}

export function alternativeName({ tag, content, parts: [first, second] }: Value): string {
  const names: Record<number, (() => string | undefined) | undefined> = {
    0: () => second?.parts[0] && `${nameOf(first)}:${valueText(second.parts[0])}`,
    1: () => `email:${latin1Text(content)}`,
    2: () => latin1Text(content),
    4: () => first && `DirName:${nameText(first)}`,
    6: () => `URI:${latin1Text(content)}`,
    7: () => `IP Address:${addressText(content)}`,
    8: () => `Registered ID:${oidOf({ content })}`,
  };
  return names[tag - CONTEXT]?.() ?? 'other name';
}
