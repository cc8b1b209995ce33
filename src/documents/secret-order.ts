// The order of a Secret's entries. Sorted keys that part round a binary value are sorted again when they meet.
interface Named {
  name: string;
}

/** What keys are sorted by: in JSON, in kubectl's YAML (`key2` before `key10`, `A_B` before `AB`), and without case. */
const SORT_KEYS: ((name: string) => string)[] = [
  (name) => name,
  (name) => name.replace(/\d+/g, (digits) => digits.padStart(20, '0')).replaceAll('_', '/'),
  (name) => name.toLowerCase(),
];

const ORDERS = SORT_KEYS.map((keyOf) => (one: Named, other: Named): number => {
  const [first, second] = [keyOf(one.name), keyOf(other.name)];
  return Number(first > second) - Number(first < second);
});

function isInOrder(entries: Named[], compare: (typeof ORDERS)[number]): boolean {
  return entries.every((entry, index) => index === 0 || compare(entries[index - 1], entry) <= 0);
}

export function isSorted(entries: Named[]): boolean {
  return ORDERS.some((compare) => isInOrder(entries, compare));
}

/** Undefined unless they can be the parts of one sorted list. The upper field then has that list's first key. */
export function sortedTogether<Item extends Named>(upper: Item[], lower: Item[]): Item[] | undefined {
  const compare = ORDERS.find((order) => isInOrder(upper, order) && isInOrder([...upper.slice(0, 1), ...lower], order));
  return compare && [...upper, ...lower].sort(compare);
}
