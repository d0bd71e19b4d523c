import { expect, it } from 'vitest';
import { Settings } from '../../../src/interaction/settings';
import { Guide } from '../../../xr/guide';
import { GuideTracker } from '../../../xr/guide-tracker';

const CONTROLLER = { stick: 'thumbstick', lower: 'X', upper: 'Y' };

it('leaves out turning for tracked hands, ends after the last step, and starts again when it is asked for', () => {
  const settings = new Settings();
  const guide = new Guide(settings);
  const windows = { wasSummoned: false };
  const tracker = new GuideTracker(guide, settings, { hasMoved: true, hasTurned: false }, windows);
  function headingAfterUpdate({ usesHands }) {
    tracker.update(usesHands ? 'hands' : CONTROLLER);
    const [{ text, detail }] = guide.rows();
    return `${text}, ${detail}`;
  }

  tracker.recordSelection();
  expect(headingAfterUpdate({ usesHands: false })).toBe('Turn, 3 of 4');
  expect(headingAfterUpdate({ usesHands: true })).toBe('Open your tools, 3 of 3');

  windows.wasSummoned = true;
  tracker.update('hands');
  expect(settings.guide.value).toBe('done');
  tracker.update('hands');

  settings.guide.value = 'wanted';
  expect(headingAfterUpdate({ usesHands: false })).toBe('Select something, 1 of 4');
});
