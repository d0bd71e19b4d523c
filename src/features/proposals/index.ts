export { shapeIcon } from './shapes';
