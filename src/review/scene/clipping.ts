export { freeSectionId } from './clipping-commands'; // MOVED
export { MOST_SECTIONS, SECTION_BOX_ID, sectionBoxFields } from './clipping-records'; // MOVED
export type { Section, SectionBox } from './clipping-records'; // MOVED
export { axesOfBox, MOST_PLANES, PLAN_CUT_HEIGHT, sidesOfBox } from './clipping-planes'; // MOVED
