export const IS_MAC = /Macintosh/.test(globalThis.navigator?.userAgent ?? '');

export function homeFolder(): string {
  return '/';
}

export function isAbsolutePath(path: string): boolean {
  return /^(?:[a-z]:)?[/\\]/i.test(path);
}

/** A timer would be slowed to 4 ms, and to a second in a hidden tab. */
export function nextTurn(work: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = (): void => {
    port1.close();
    work();
  };
  port2.postMessage(undefined);
}
