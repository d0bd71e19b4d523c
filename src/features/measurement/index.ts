export { draftMeasurement } from './record';
