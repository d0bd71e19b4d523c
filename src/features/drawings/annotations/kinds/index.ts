export { angle } from './angle';
export { callout } from './callout';
export { dimension } from './dimension';
export { level } from './level';
export { slope } from './slope';
export { stamp } from './stamp';
export { text } from './text';
