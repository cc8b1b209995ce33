// Only what is used, so that the rest is left out of the bundle.
export { compactVerify, importJWK, importSPKI, importX509 } from 'jose';
