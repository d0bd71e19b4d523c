import { PLAN_SIZE, planPaths, type PlanRow } from '../../ui/panel';

export function PlanView({ row }: { row: PlanRow }) {
  const choose = ({ currentTarget, clientX, clientY }: MouseEvent & { currentTarget: SVGSVGElement }) => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(currentTarget.getScreenCTM()?.inverse());
    row.choose([x, y]);
  };
  const { solid, faint } = planPaths(row.outlines);
  return (
    <svg
      class="plan"
      role="img"
      aria-label={row.label}
      viewBox={`0 0 ${PLAN_SIZE.join(' ')}`}
      onClick={choose}
    >
      <path class="faint" d={faint} />
      <path class="solid" d={solid} />
      <ViewCone row={row} />
    </svg>
  );
}

/** This is a component of its own, since it alone is rendered again when the camera moves. */
function ViewCone({ row }: { row: PlanRow }) {
  const { at, heading } = row.here();
  return (
    <g class="here" transform={`translate(${at.join(' ')}) rotate(${(-heading * 180) / Math.PI})`}>
      <path d="M0 0L-52 -84A99 99 0 0 1 52 -84Z" />
      <circle r="18" />
    </g>
  );
}
