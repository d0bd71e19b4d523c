export { draftMeasurement, formatMeasurement } from './record';
