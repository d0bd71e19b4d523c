import type { Feature } from '../registry/feature';
import { ReviewRegistry } from '../review/registry';
import { ReviewDocument } from '../review/review-document';
import { changes } from './changes/feature';
import { collaboration } from './collaboration/feature';
import { drawings } from './drawings/feature';
import { elements } from './elements/feature';
import { exporting } from './export/feature';
import { files } from './files/feature';
import { issues } from './issues/feature';
import { markup } from './markup/feature';
import { measurement } from './measurement/feature';
import { projects } from './projects/feature';
import { proposals } from './proposals/feature';
import { sections } from './sections/feature';
import { selection } from './selection/feature';
import { settings } from './settings/feature';
import { sheets } from './sheets/feature';
import { tours } from './tours/feature';
import { transform } from './transform/feature';
import { views } from './views/feature';
import { visibility } from './visibility/feature';

/** Every feature. Tools appear in the toolbar in this order. */
export const FEATURES: readonly Feature[] = [
  elements,
  selection,
  transform,
  proposals,
  sections,
  measurement,
  markup,
  issues,
  views,
  tours,
  visibility,
  changes,
  drawings,
  sheets,
  collaboration,
  files,
  projects,
  exporting,
  settings,
];

export const REVIEW_REGISTRY = new ReviewRegistry(FEATURES);

export const createReviewDocument = (): ReviewDocument => new ReviewDocument(REVIEW_REGISTRY);
