// That Open's viewer, set up as its tutorials do, with the same two signals that the benchmark reads from Sitewalk.
import * as OBC from '@thatopen/components';
import workerUrl from '@thatopen/fragments/worker?url';
import { Sphere } from 'three';
import wasmUrl from 'web-ifc/web-ifc.wasm?url';

const components = new OBC.Components();
const world = components.get(OBC.Worlds).create();
world.scene = new OBC.SimpleScene(components);
world.scene.setup();
world.renderer = new OBC.SimpleRenderer(components, document.getElementById('view'));
world.camera = new OBC.SimpleCamera(components);
world.camera.three.far = 50_000;
world.camera.three.updateProjectionMatrix();
world.camera.controls.maxDistance = Infinity;
// It draws only when asked, since its usual endless loop would take the software renderer's time from its loading.
world.renderer.mode = OBC.RendererMode.MANUAL;
components.init();

const fragments = components.get(OBC.FragmentsManager);
fragments.init(workerUrl);
const loader = components.get(OBC.IfcLoader);
await loader.setup({ autoSetWasm: false, wasm: { path: wasmUrl.replace(/[^/]*$/, ''), absolute: true } });

async function draw() {
  world.renderer.needsUpdate = true;
  await new Promise((resolve) => world.renderer.onAfterUpdate.add(resolve));
  world.renderer.needsUpdate = false;
}

async function show(file) {
  const model = await loader.load(new Uint8Array(await file.arrayBuffer()), true, file.name);
  model.useCamera(world.camera.three);
  world.scene.three.add(model.object);
  await world.camera.controls.fitToSphere(model.box.getBoundingSphere(new Sphere()), false);
  world.camera.controls.update(0);
  // Forcing makes it wait until every tile that the view needs has arrived.
  await fragments.core.update(true);
  await draw();
  return { elements: (await model.getItemsIdsWithGeometry()).length };
}

/** EdgeProjector on its CPU path, since its other one needs WebGPU. */
window.timeProjection = async (guids) => {
  const projector = components.get(OBC.EdgeProjector);
  projector.generator.useWebGPU = false;
  const elements = await fragments.guidsToModelIdMap(guids);
  const start = performance.now();
  const { visible } = await projector.get(elements, world);
  if (visible.attributes.position.count === 0) throw new Error('EdgeProjector drew nothing');
  return performance.now() - start;
};

document.querySelector('input').addEventListener('change', ({ target }) => {
  window.shown = show(target.files[0]);
});
window.isReady = true;
