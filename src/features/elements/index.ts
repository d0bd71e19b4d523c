export { groupElements } from './group-elements';
