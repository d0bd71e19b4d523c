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
] as const;

/** Creates the bar that says how the mouse and keys work the controllers. */
export function createLegend(leaveVr: () => void): HTMLElement {
  const legend = document.createElement('div');
  legend.className = 'emulator-legend';
  for (const [key, effect] of KEYS) {
    const keyCap = document.createElement('kbd');
    keyCap.textContent = key;
    const entry = document.createElement('span');
    entry.append(keyCap, ` ${effect}`);
    legend.append(entry);
  }
  const button = document.createElement('button');
  button.textContent = 'Leave VR';
  button.addEventListener('click', leaveVr);
  legend.append(button);
  return legend;
}
