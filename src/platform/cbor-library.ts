// Only what is used, so that the rest is left out of the bundle.
export { Tokenizer } from 'cborg';
