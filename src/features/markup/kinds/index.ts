export { arrow } from './arrow';
export { cloud } from './cloud';
export { stroke } from './stroke';
