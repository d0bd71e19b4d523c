import './legend.css';

const KEYS = [
  ['Mouse', 'point'],
  ['Click', 'trigger'],
  ['Shift', 'grip'],
  ['Right-drag', 'look'],
  ['W A S D', 'walk'],
  ['Hold Space', 'teleport'],
  ['Q E', 'turn'],
  ['X', 'tools'],
  ['Wheel', 'scroll'],
  ['B', 'step back'],
];

/** The strip that says how mouse and keys stand in for the controllers. */
export function createLegend(leave: () => void): HTMLElement {
  const legend = document.createElement('div');
  legend.className = 'emulator-legend';
  for (const [key = '', effect = ''] of KEYS) {
    const entry = legend.appendChild(document.createElement('span'));
    entry.append(Object.assign(document.createElement('kbd'), { textContent: key }), ` ${effect}`);
  }
  const button = legend.appendChild(
    Object.assign(document.createElement('button'), { textContent: 'Leave VR' }),
  );
  button.addEventListener('click', leave);
  return legend;
}
