// Runs in the page. It gives the two builds' probes the same names.

const probe = () => window.sitewalkProbe;

export const BUILDS = {
  current: {
    playArea: () => probe().headset.value.playArea,
    toTrackingSpace: (point) => probe().headset.value.playArea.toTrackingSpace(point),
    quality: () => probe().display.renderer.value.headsetQuality,
  },
  release1: {
    playArea: () => probe().headset.value.area,
    toTrackingSpace: (point) => probe().headset.value.area.toRoom(point),
    quality: () => probe().display.stage.value.headsetGovernor,
  },
};
