export { goToPerson } from './following';
export { PeopleRows } from './people-rows';
export { ServedModel } from './served-model';
export { ServerApi } from './server-api';
export { shareWorkspace } from './sharing';
export { Walkthrough } from './walkthrough';
