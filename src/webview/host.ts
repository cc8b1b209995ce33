// The page's only line to the outside.
import type { Answer, HostMessage, PageMessage, Request, Scene } from '../preview/protocol';

interface WebviewApi {
  postMessage(message: PageMessage): void;
  getState(): unknown;
  setState(state: unknown): void;
}

declare function acquireVsCodeApi(): WebviewApi;

export const api = acquireVsCodeApi();

const waiting = new Map<number, { resolve: (value: unknown) => void; reject: (error: Error) => void }>();
let lastId = 0;
let sceneId = 0;

/** The host kept an answer back, as it would show a private key. */
export class KeyHidden extends Error {}

export function ask<Asking extends Request>(request: Asking): Promise<Answer<Asking['type']>> {
  return new Promise((resolve, reject) => {
    waiting.set(++lastId, { resolve: resolve as (value: unknown) => void, reject });
    api.postMessage({ id: lastId, scene: sceneId, request });
  });
}

/** For an action, whose outcome the host tells the user itself. */
export function tell(request: Request): void {
  ask(request).catch(() => undefined);
}

/** Undefined where there is nothing to tell, because the work was called off. */
export function messageOf(error: unknown): string | undefined {
  if (!(error instanceof Error)) return String(error);
  return error.name === 'AbortError' ? undefined : error.message;
}

export function onScene(listener: (scene: Scene) => void): void {
  window.addEventListener('message', ({ origin, data: message }: MessageEvent<HostMessage>) => {
    if (origin !== window.origin) return;
    if (message.type === 'scene') {
      sceneId = message.scene.id;
      return listener(message.scene);
    }
    const waiter = waiting.get(message.id);
    waiting.delete(message.id);
    if (message.type === 'answer') waiter?.resolve(message.value);
    else if (message.type === 'keyHidden') waiter?.reject(new KeyHidden());
    else waiter?.reject(message.message ? new Error(message.message) : new DOMException('Called off.', 'AbortError'));
  });
}
