import { expectReviewInExports } from '../support/exports.js';
import { expect, test } from '../support/fixtures.js';
import { MOVED_COLUMN } from '../support/sample.js';
import { openOnDevice } from '../support/strict-headset.js';

const closeTo = (point, digits) => point.map((value) => expect.closeTo(value, digits));
const headingOf = ({ direction: [x, y] }) => (Math.atan2(-x, y) * 180) / Math.PI;

const TOUCH_WORDS = {
  guide: ['pull the trigger', 'Push a stick forward', 'Push a stick to one side', 'Press X'],
  tips: ['Select', 'Teleport, turn', 'Step back', 'Tools', 'Grab'],
  dragTip: 'A: type a value\nStick click: steps on\nStick back: precision off',
};

const DEVICES = {
  quest: { ...TOUCH_WORDS, frameRate: 72, passes: 1 },
  pico: { ...TOUCH_WORDS, frameRate: 72, passes: 2 },
  pc: {
    guide: [
      'pull the trigger',
      'Press the top of a pad',
      'Press a pad at one side',
      'Press the pad’s centre',
    ],
    tips: [
      'Select',
      'Pad top: teleport',
      'Pad sides: turn',
      'Pad centre: tools',
      'Pad bottom: step back',
      'Grab',
    ],
    dragTip: 'Pad centre: type a value\nPad top: steps on\nPad bottom: precision off',
    frameRate: null,
    passes: 2,
  },
  visionPro: {
    guide: ['Look at a wall, and pinch', 'Pinch Teleport', 'Pinch Turn left or Turn right', 'Pinch Tools'],
    tips: [],
    frameRate: null,
    passes: 2,
  },
};

for (const [name, expected] of Object.entries(DEVICES))
  test(`a whole review on the strict runtime's ${name}, with hints in its own words`, async ({
    app,
    server,
  }) => {
    const wearer = await openOnDevice(app, server.url, name);
    await wearer.enter({ guide: 'wanted' });
    const expectGuideStep = async (index) =>
      expect((await wearer.panelText()).replaceAll('\n', ' ')).toContain(expected.guide[index]);

    await test.step('arrive, with every shader linked within a second', async () => {
      const tips = async () => {
        await wearer.frames(1);
        return wearer.tips();
      };
      await expect.poll(tips, { intervals: [100] }).toEqual([...expected.tips, ...expected.tips]);
      expect(await wearer.frames(72)).toBe(72);
      expect(await wearer.device((device) => device.session.frameRate)).toBe(expected.frameRate);
      expect(await wearer.device((device) => (device.layer instanceof XRWebGLLayer ? 2 : 1))).toBe(
        expected.passes,
      );
      expect(await wearer.device((device) => device.usesDepth)).toBe(false);
    });
    const linkedAtFirst = await wearer.device((device) => device.gl.created.Program);

    await test.step('follow the guide: select, teleport, turn and open the tools', async () => {
      await expectGuideStep(0);
      await wearer.click([11, 3, 2.2]);
      await expectGuideStep(1);
      await wearer.teleport([5, 2.6, 0]);
      await wearer.teleport([7.2, 2.6, 0]);
      const landed = await wearer.head();
      expect(landed.origin).toEqual(closeTo([7.2, 2.6, 1.6], 1));
      await expectGuideStep(2);
      await wearer.turnRight();
      expect((headingOf(landed) - headingOf(await wearer.head()) + 360) % 360).toBeCloseTo(45, 3);
      await expectGuideStep(3);
      await wearer.togglePanel();
      expect(await wearer.panelText()).not.toContain('of 4');
      await wearer.togglePanel();
    });

    await test.step('select a column, read about it and move it', async () => {
      await wearer.lookAt([7.5, 5, 1.4]);
      await wearer.stepBack();
      expect(await app.selectedNames()).toEqual([]);
      await wearer.click([7.5, 5, 1]);
      await wearer.togglePanel();
      await wearer.open('Properties');
      await expect.poll(() => wearer.panelText()).toContain('Round column 300');
      await wearer.open('Tools', 'Move');
      await wearer.togglePanel();
      await wearer.dragArrow('arrow-x', [0.51, 0, 0], async () => {
        expect(await wearer.tips()).toEqual(expected.dragTip ? [expected.dragTip] : []);
      });
      expect(await app.records('move')).toMatchObject([{ by: MOVED_COLUMN.by }]);
    });

    const useTool = async (label) => {
      await wearer.togglePanel();
      await wearer.press(label);
      await wearer.togglePanel();
    };

    await test.step('cut a section, measure and pin a note', async () => {
      await useTool('Section');
      await wearer.click([9.2, 5, 0]);
      await wearer.dragArrow('arrow-section', [0, 0, -0.2]);
      expect((await app.records('section'))[0].origin[2]).toBeCloseTo(1, 4);
      await useTool('Measure');
      await wearer.click([7.29, 5.99, 0.91]);
      await wearer.click([9.91, 5.99, 0.91]);
      await useTool('Note');
      await wearer.click([9.2, 5, 0]);
      await wearer.type('Too near');
      await wearer.press('Pin note');
    });

    await test.step('export', async () => {
      await wearer.togglePanel();
      await wearer.open('Export');
      const ifc = await app.download(() => wearer.press('Export IFC'));
      const dxf = await app.download(() => wearer.press('Export DXF'));
      await expectReviewInExports(ifc, dxf, { length: '2.660 m', note: 'Too near' });
    });

    await test.step('raise an issue with its picture, and leave', async () => {
      await wearer.open('Tools', 'Issue');
      await wearer.togglePanel();
      await wearer.click([9.2, 5, 0.5]);
      const keyboard = async () => {
        await wearer.frames(1);
        return wearer.spotOf('Space');
      };
      await expect.poll(keyboard, { intervals: [50] }).toBeTruthy();
      await wearer.type('Hi');
      await wearer.press('Apply');
      expect(await app.records('issue')).toMatchObject([{ title: 'Hi' }]);
      await wearer.eyes();
      expect(await wearer.device((device) => device.gl.created.Program), 'shaders linked').toBe(
        linkedAtFirst,
      );
      await wearer.open('Leave VR');
      await expect(app.button('Enter VR')).toBeEnabled();
      await app.settled();
      await wearer.expectNoViolations();
    });
  });
