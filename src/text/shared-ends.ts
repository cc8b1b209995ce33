/** How many items two sequences share at their start and, beyond those, at their end. */
export function sharedEnds<Item>(one: ArrayLike<Item>, other: ArrayLike<Item>): { head: number; tail: number } {
  const most = Math.min(one.length, other.length);
  let head = 0;
  let tail = 0;
  while (head < most && one[head] === other[head]) head++;
  while (head + tail < most && one[one.length - 1 - tail] === other[other.length - 1 - tail]) tail++;
  return { head, tail };
}
