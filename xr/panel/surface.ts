import { AdvancedDynamicTexture } from '@babylonjs/gui/2D/advancedDynamicTexture';
import { Control } from '@babylonjs/gui/2D/controls/control';
import { Rectangle } from '@babylonjs/gui/2D/controls/rectangle';
import { TextBlock } from '@babylonjs/gui/2D/controls/textBlock';
import type { Renderer } from '../../src/renderer/renderer';
import type { Icon } from '../../src/ui/icons';
import { FONT_FAMILY, type Theme } from '../../src/ui/theme';
import { IconControl } from './icon-control';
import { PictureControl, PlanControl } from './picture-controls';
import { FONT_WEIGHTS, measureTextWidth } from './text-metrics';
import { FONT_SIZES, LINE_HEIGHT, PANEL, type PixelRect, type Widget } from './widgets';

// Sizes are in pixels.
const ICON_SIZE = 44;
const ICON_GAP = 14;
const BUTTON_PADDING = 12;
const DIMMED_ALPHA = 0.4;

interface Foreground {
  readonly color: string;
  readonly alpha: number;
}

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

  paint(widgets: readonly Widget[], theme: Theme): void {
    for (const control of [...this.texture.rootContainer.children]) control.dispose();
    const style = { background: theme.surface, color: theme.hover, thickness: 3, cornerRadius: 36 };
    const backdrop = Object.assign(new Rectangle(), style);
    this.add(backdrop, { x: 2, y: 2, width: PANEL.width - 4, height: this.height - 4 });
    for (const widget of widgets) {
      this.paintBackground(widget, theme);
      this.paintIconAndText(widget, theme);
    }
  }

  /** Babylon would upload after the eye buffer is cleared, which is reported to discard that buffer under multiview. */
  upload(): void {
    this.texture._checkUpdate(null);
  }

  private paintBackground(widget: Widget, theme: Theme): void {
    if (widget.fill) {
      const cornerRadius = Math.min(16, widget.width / 2, widget.height / 2);
      const style = { background: theme[widget.fill], thickness: 0, cornerRadius };
      this.add(Object.assign(new Rectangle(), style), widget);
    }
    if (widget.picture) this.add(new PictureControl(widget.picture), widget);
    if (widget.plan) this.add(new PlanControl(widget.plan, theme), widget);
  }

  private paintIconAndText(widget: Widget, theme: Theme): void {
    const { icon, lines = [], fontSize = FONT_SIZES.body, align = 'left' } = widget;
    const foreground = { color: theme[widget.color ?? 'text'], alpha: widget.isDimmed ? DIMMED_ALPHA : 1 };
    const fontWeight = widget.isBold ? FONT_WEIGHTS.bold : FONT_WEIGHTS.regular;
    const lineHeight = fontSize * LINE_HEIGHT;
    const textWidth = Math.max(0, ...lines.map((line) => measureTextWidth(line, fontSize, fontWeight)));
    const textHeight = lines.length * fontSize * LINE_HEIGHT;

    const isStacked = align === 'stacked' && icon !== undefined;
    const iconGap = lines.length > 0 ? ICON_GAP : 0;
    const textIndent = icon && !isStacked ? ICON_SIZE + iconGap : 0;
    const padding = widget.action ? BUTTON_PADDING : 0;
    const left = widget.x + (align === 'left' ? padding : (widget.width - textIndent - textWidth) / 2);
    const textTop = widget.y + (widget.height - textHeight + (isStacked ? ICON_SIZE + 4 : 0)) / 2;

    if (icon) {
      const x = isStacked ? widget.x + (widget.width - ICON_SIZE) / 2 : left;
      const y = isStacked ? textTop - ICON_SIZE - 2 : widget.y + (widget.height - ICON_SIZE) / 2;
      this.paintIcon(icon, x, y, { ...foreground, color: widget.swatch ?? foreground.color });
    }
    const textStyle = {
      ...foreground,
      fontFamily: FONT_FAMILY,
      fontSize,
      fontWeight,
      textHorizontalAlignment: Control.HORIZONTAL_ALIGNMENT_LEFT,
    };
    for (const [index, line] of lines.entries()) {
      const block = Object.assign(new TextBlock('text', line), textStyle);
      const y = textTop + index * lineHeight;
      this.add(block, { x: left + textIndent, y, width: textWidth + 8, height: lineHeight });
    }
  }

  private paintIcon(icon: Icon, x: number, y: number, foreground: Foreground): void {
    const control = Object.assign(new IconControl(icon), foreground);
    this.add(control, { x, y, width: ICON_SIZE, height: ICON_SIZE });
  }

  private add(control: Control, { x, y, width, height }: PixelRect): void {
    control.horizontalAlignment = Control.HORIZONTAL_ALIGNMENT_LEFT;
    control.verticalAlignment = Control.VERTICAL_ALIGNMENT_TOP;
    Object.assign(control, { leftInPixels: x, topInPixels: y, widthInPixels: width, heightInPixels: height });
    this.texture.addControl(control);
  }
}
