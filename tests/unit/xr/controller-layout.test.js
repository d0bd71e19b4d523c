import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { controllerLayoutOf } from '../../../xr/input/controller-layout';

const REGISTRY = 'node_modules/@webxr-input-profiles/assets/dist/profiles';

const registered = readdirSync(REGISTRY, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => JSON.parse(readFileSync(`${REGISTRY}/${name}/profile.json`)));

it('finds the stick and the face buttons of every controller in the WebXR input profiles registry', () => {
  expect(registered.length).toBeGreaterThan(40);
  for (const { profileId, fallbackProfileIds, layouts } of registered)
    for (const [handedness, { components, gamepadMapping }] of Object.entries(layouts)) {
      const stick = ['thumbstick', 'touchpad'].find((name) => `xr-standard-${name}` in components);
      const letterAt = (index) =>
        Object.keys(components)
          .find(
            (name) => /^[abxy]-button$/.test(name) && components[name].gamepadIndices.button === index,
          )?.[0]
          .toUpperCase();
      const axes = Array({ thumbstick: 4, touchpad: 2 }[stick] ?? 0).fill(0);
      const source = {
        handedness,
        profiles: [profileId, ...fallbackProfileIds],
        gamepad: { mapping: gamepadMapping, axes },
      };
      const isKnown = stick && gamepadMapping === 'xr-standard';
      const expected = isKnown ? { stick, lower: letterAt(4), upper: letterAt(5) } : undefined;
      expect(controllerLayoutOf(source), `${profileId} ${handedness}`).toEqual(expected);
      expect(controllerLayoutOf({ ...source, profiles: [] })?.stick, `${profileId} unnamed`).toBe(
        expected?.stick,
      );
    }
});
