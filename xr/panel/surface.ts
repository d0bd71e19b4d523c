import { AdvancedDynamicTexture } from '@babylonjs/gui/2D/advancedDynamicTexture';
import { Control } from '@babylonjs/gui/2D/controls/control';
import { Rectangle } from '@babylonjs/gui/2D/controls/rectangle';
import { TextBlock } from '@babylonjs/gui/2D/controls/textBlock';
import { wrapText } from '../../src/formats/plot/text-layout';
import type { Renderer } from '../../src/renderer/renderer';
import { FONT_FAMILY, type Theme } from '../../src/ui/theme';
import { IconControl } from './icon-control';
import { PictureControl, PlanControl } from './picture-controls';
import type { Wrap } from './strips';
import { type Area, FONT, LINE_PITCH, PANEL, type Widget } from './widgets';

const ICON_SIZE = 44;
const ICON_GAP = 14;
const REGULAR = '480';
const BOLD = '650';

/** The Babylon GUI texture that a window's widgets are painted on. */
export class PanelSurface {
  readonly texture: AdvancedDynamicTexture;

  constructor(
    renderer: Renderer,
    private readonly height: number,
  ) {
    this.texture = new AdvancedDynamicTexture('window', PANEL.width, height, renderer.scene, true);
    this.texture.premulAlpha = true;
    this.texture.updateSamplingMode(AdvancedDynamicTexture.TRILINEAR_SAMPLINGMODE);
    this.texture.anisotropicFilteringLevel = 8;
  }

  static readonly wrap: Wrap = (text, width, fontSize, mostLines) =>
    wrapText(text, width, mostLines, (part) => widthOf(part, fontSize, BOLD));

  paint(widgets: readonly Widget[], theme: Theme): void {
    for (const control of [...this.texture.rootContainer.children]) control.dispose();
    const whole = { x: 2, y: 2, width: PANEL.width - 4, height: this.height - 4 };
    this.add(
      Object.assign(new Rectangle(), {
        background: theme.surface,
        color: theme.hover,
        thickness: 3,
        cornerRadius: 36,
      }),
      whole,
    );
    for (const widget of widgets) this.paintWidget(widget, theme);
  }

  private paintWidget(widget: Widget, theme: Theme): void {
    const { fill, icon, lines = [], fontSize = FONT.body, align = 'left' } = widget;
    const ink = { color: theme[widget.color ?? 'text'], alpha: widget.isDimmed ? 0.4 : 1 };
    if (fill) {
      const cornerRadius = Math.min(16, widget.width / 2, widget.height / 2);
      this.add(
        Object.assign(new Rectangle(), { background: theme[fill], thickness: 0, cornerRadius }),
        widget,
      );
    }
    if (widget.picture) this.add(new PictureControl(widget.picture), widget);
    if (widget.plan) this.add(new PlanControl(widget.plan, theme), widget);
    const fontWeight = widget.isBold ? BOLD : REGULAR;
    const textWidth = Math.max(0, ...lines.map((line) => widthOf(line, fontSize, fontWeight)));
    const textHeight = lines.length * fontSize * LINE_PITCH;
    const isStacked = align === 'stacked' && icon !== undefined;
    const lead = icon && !isStacked ? ICON_SIZE + (lines.length > 0 ? ICON_GAP : 0) : 0;
    const left =
      align === 'left'
        ? widget.x + (widget.action ? 12 : 0)
        : widget.x + (widget.width - lead - textWidth) / 2;
    const top = widget.y + (widget.height - textHeight + (isStacked ? ICON_SIZE + 4 : 0)) / 2;
    if (icon) {
      const x = isStacked ? widget.x + (widget.width - ICON_SIZE) / 2 : left;
      const y = isStacked ? top - ICON_SIZE - 2 : widget.y + (widget.height - ICON_SIZE) / 2;
      this.add(Object.assign(new IconControl(icon), { ...ink, color: widget.swatch ?? ink.color }), {
        x,
        y,
        width: ICON_SIZE,
        height: ICON_SIZE,
      });
    }
    lines.forEach((line, i) => {
      const style = {
        ...ink,
        fontFamily: FONT_FAMILY,
        fontSize,
        fontWeight,
        textHorizontalAlignment: Control.HORIZONTAL_ALIGNMENT_LEFT,
      };
      const height = fontSize * LINE_PITCH;
      this.add(Object.assign(new TextBlock('text', line), style), {
        x: left + lead,
        y: top + i * height,
        width: textWidth + 8,
        height,
      });
    });
  }

  private add(control: Control, { x, y, width, height }: Area): void {
    control.horizontalAlignment = Control.HORIZONTAL_ALIGNMENT_LEFT;
    control.verticalAlignment = Control.VERTICAL_ALIGNMENT_TOP;
    Object.assign(control, { leftInPixels: x, topInPixels: y, widthInPixels: width, heightInPixels: height });
    this.texture.addControl(control);
  }
}

const ruler = document.createElement('canvas').getContext('2d')!;

function widthOf(text: string, fontSize: number, weight: string): number {
  ruler.font = `${weight} ${fontSize}px ${FONT_FAMILY}`;
  return ruler.measureText(text).width;
}
