/** Node's types leave it out. */
declare const WebAssembly: {
  Memory: new (size: { initial: number }) => { buffer: ArrayBuffer };
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: object };
};

const PAGE_SIZE = 65536;

export function compile(code: Uint8Array): object {
  return new WebAssembly.Module(code);
}

export function instantiate<Exports = object>(module: object, imports: object): Exports {
  return new WebAssembly.Instance(module, imports).exports as Exports;
}

/** Null where WebAssembly is switched off or lacks vectors, or where a cap on address space leaves it no room. */
export function startModule<Module extends { memory: Uint8Array }>(code: Uint8Array, size: number): Module | null {
  try {
    const pages = new WebAssembly.Memory({ initial: Math.ceil(size / PAGE_SIZE) });
    const exports = instantiate(compile(code), { host: { memory: pages } });
    return { ...exports, memory: new Uint8Array(pages.buffer) } as Module;
  } catch {
    return null;
  }
}
