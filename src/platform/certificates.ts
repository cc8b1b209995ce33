export { X509Certificate } from 'node:crypto';
