/** No months: a certificate's life is counted in days. */
const UNITS: [name: string, seconds: number][] = [
  ['year', 365.25 * 86_400],
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
];

/** "in 3 days", "5 minutes ago". Both are in milliseconds. */
function distanceTo(time: number, now: number): string {
  const seconds = (time - now) / 1000;
  const [unit, length] = UNITS.find(([, each]) => Math.abs(seconds) >= 2 * each) ?? ['second', 1];
  const count = Math.round(Math.abs(seconds) / length);
  const span = `${count} ${unit}${count === 1 ? '' : 's'}`;
  return seconds > 0 ? `in ${span}` : `${span} ago`;
}

export function isDate(time: number): boolean {
  return !Number.isNaN(new Date(time).getTime());
}

export function dateOf(time: number): string {
  return new Date(time).toISOString().replace(/T(.*)\..*/, ' $1 UTC');
}

export interface Validity {
  text: string;
  isValid: boolean;
}

/** What two limits in time, either of which may be absent, mean now. */
export function validityOf(from: number | undefined, until: number | undefined, now: number): Validity {
  if (until !== undefined && until <= now) return { text: `Expired ${distanceTo(until, now)}.`, isValid: false };
  if (from !== undefined && from > now)
    return { text: `Not valid yet: starts ${distanceTo(from, now)}.`, isValid: false };
  return { text: until === undefined ? 'Never expires.' : `Expires ${distanceTo(until, now)}.`, isValid: true };
}
