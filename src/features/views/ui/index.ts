import { DEFAULT_TOOL } from '../../../interaction/toolbox';
import type { FeatureContext } from '../../../registry/feature-context';
import type { FeatureUi } from '../../../registry/feature-ui';
import { ICONS } from '../../../ui/icons';
import { viewsPanel } from './panel';
import { StandTool } from './stand-tool';
import { viewStateOf } from './view-state';

export {
  type CapturedView,
  type CaptureWorkspace,
  currentView,
  currentViewWithSnapshot,
} from './capture-view';
export { ViewState, viewStateOf } from './view-state';

export function createUi(context: FeatureContext): FeatureUi {
  const { workspace, toolbox } = context;
  const state = viewStateOf(context);
  return {
    tools: [
      {
        name: 'stand',
        tool: new StandTool(workspace, () => toolbox.use(DEFAULT_TOOL)),
        button: {
          label: 'Stand',
          icon: ICONS.stand,
          shortcut: 'J',
          role: 'viewer',
          simple: { label: 'Go there', order: 20 },
        },
      },
    ],
    panels: [
      {
        name: 'views',
        panel: viewsPanel(toolbox, state),
        tab: { group: 'browse', order: 20 },
        menuOrder: 130,
        simpleOrder: 20,
      },
    ],
    overlay: { lines: state.lines },
    dispose: state.dispose,
  };
}
