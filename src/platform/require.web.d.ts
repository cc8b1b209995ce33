/** The bundler puts the module in the call's place. */
declare function require(name: string): unknown;
