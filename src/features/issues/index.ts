export { readBcf } from './bcf/read-bcf';
export { BCF_VERSIONS } from './bcf/values';
export { writeBcf } from './bcf/write-bcf';
