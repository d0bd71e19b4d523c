export { anchorsFor, ON_EXPECTATION, onField } from './anchoring';
export { leaderIfc } from './ifc-curves';
export { type Markup, type MarkupIfc, markupsIn, MOST_POINTS, SHORTEST_SEGMENT } from './markup';
export {
  closedLoop,
  describePointCount,
  hasPointCount,
  type PointCount,
  pointOf,
  refuseDegenerate,
  segmentsThrough,
} from './points';
export { INK_COLORS } from './sketch';
