import { asEnumeration, asId, asNumber } from '../../src/ifc/step/values';

/**
 * Gives the point and heading at a distance along a file's alignment. It works from the design parameters
 * (IfcAlignmentHorizontalSegment and IfcAlignmentVerticalSegment), and not from the curves that meshers read.
 */
export function alignmentOf(step) {
  const horizontal = [...step.instancesOfType('IfcAlignmentHorizontalSegment')].map(({ values }) => {
    const [, , start, heading, fromRadius, toRadius, length] = values;
    return {
      start: step.instance(asId(start)).values[0],
      heading,
      curvatures: [fromRadius, toRadius].map((radius) => (radius ? 1 / radius : 0)),
      length,
    };
  });
  const vertical = [...step.instancesOfType('IfcAlignmentVerticalSegment')].map(({ values }) => {
    const [, , start, length, height, fromGradient, toGradient, , kind] = values;
    return {
      start,
      length,
      height,
      fromGradient,
      toGradient: asEnumeration(kind) === 'CONSTANTGRADIENT' ? fromGradient : toGradient,
    };
  });

  return (distance) => {
    let along = distance;
    const { start, heading, curvatures, length } = horizontal.find((segment) => {
      if (along <= segment.length) return true;
      along -= segment.length;
      return false;
    });
    const headingAt = (s) =>
      heading + curvatures[0] * s + ((curvatures[1] - curvatures[0]) * s * s) / (2 * length);
    let [x, y] = start;
    for (let i = 0, steps = 2000; i < steps; i++) {
      x += (Math.cos(headingAt(((i + 0.5) * along) / steps)) * along) / steps;
      y += (Math.sin(headingAt(((i + 0.5) * along) / steps)) * along) / steps;
    }
    // At a railway's gradients, a parabola stands in for a circular arc to well within a millimetre.
    const grade = vertical.findLast((segment) => segment.start <= distance);
    const run = distance - grade.start;
    const z =
      grade.height +
      grade.fromGradient * run +
      ((grade.toGradient - grade.fromGradient) * run * run) / (2 * grade.length);
    return { point: [x, y, z], heading: headingAt(along) };
  };
}

/** The distance and offsets of an IfcAxis2PlacementLinear. */
export function stationOf(step, reference) {
  const [distance, lateral, vertical] = step
    .instance(asId(step.instance(asId(reference)).values[0]))
    .values.map(asNumber);
  return { distance, lateral: lateral ?? 0, vertical: vertical ?? 0 };
}
