export { block } from './block';
export { cylinder } from './cylinder';
export { duct } from './duct';
export { outline } from './outline';
export { pipe } from './pipe';
export { sphere } from './sphere';
export { wall } from './wall';
