export const FONT_NAME = 'Inter';
export const FONT_FAMILY = `${FONT_NAME}, system-ui, sans-serif`;

const LIGHT = {
  surface: '#fbfbfa',
  raised: '#ffffff',
  control: '#eceef0',
  hover: '#e1e4e8',
  line: '#dcdfe3',
  text: '#1c2127',
  muted: '#5b6470',
  accent: '#1f63e0',
  onAccent: '#ffffff',
  accentSoft: '#dfeafd',
  danger: '#b3261e',
  zenith: '#b4c9de',
  horizon: '#dfe4e8',
  ground: '#cfd3d3',
};

export type Theme = Readonly<typeof LIGHT>;

const DARK: Theme = {
  surface: '#1b1f24',
  raised: '#23282e',
  control: '#2d333b',
  hover: '#3a424c',
  line: '#343b44',
  text: '#e9ecf0',
  muted: '#a4adb9',
  accent: '#6ba4ff',
  onAccent: '#0b1a33',
  accentSoft: '#213757',
  danger: '#ff9c94',
  zenith: '#161c26',
  horizon: '#39424e',
  ground: '#30363d',
};

export const THEMES = { light: LIGHT, dark: DARK };
export type ThemeName = keyof typeof THEMES;

/** Colours that lie on the building, which looks the same in both themes. */
export const MODEL_COLORS = {
  accent: LIGHT.accent,
  highlight: '#ffc233',
  halo: '#ffffff',
  /** The colour of an element as it stood before an edit. */
  original: '#7d6bb0',
  clash: '#d3202a',
  text: LIGHT.text,
  x: '#e5484d',
  y: '#2fa35b',
  z: '#3d7bf2',
};
