import { define, internalsOf, invalidState, notSupported } from './idl.js';
import { layersOf } from './session.js';

/** Chromium hands out another texture in each frame, so one that is kept from the last frame is stale. */
const SWAP_CHAIN_LENGTH = 2;

function checkUsable(session, gl) {
  const { hasEnded, device } = internalsOf(session);
  if (hasEnded) throw invalidState('The session has ended.');
  if (gl.isContextLost() || !device.gl.compatible.has(gl))
    throw invalidState('The context is not XR compatible.');
  return device;
}

function checkView(session, view) {
  const { frame, time } = internalsOf(view);
  const { device, hasEnded } = internalsOf(session);
  const isCurrent = frame.session === session && internalsOf(frame).isActive && time === device.time;
  if (!isCurrent || hasEnded) throw invalidState('The view is not of the active frame.');
}

/** Runs the runtime's own GL calls, and leaves the page's bindings as they were. */
function keepingBindings(gl, work) {
  const framebuffer = gl.getParameter(gl.FRAMEBUFFER_BINDING);
  const renderbuffer = gl.getParameter(gl.RENDERBUFFER_BINDING);
  const textureArray = gl.getParameter(gl.TEXTURE_BINDING_2D_ARRAY);
  const result = work();
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
  gl.bindTexture(gl.TEXTURE_2D_ARRAY, textureArray);
  return result;
}

function readSquare(gl, x, size) {
  const pixels = new Uint8Array(4 * size * size);
  gl.readPixels(x, 0, size, size, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return pixels;
}

export class XRWebGLLayer extends EventTarget {
  constructor(session, gl, { antialias = true, alpha = true, ignoreDepthValues = false } = {}) {
    super();
    const device = checkUsable(session, gl);
    const size = device.eyeSize;
    const own = (work) => device.gl.unwatched(() => keepingBindings(gl, work));
    const framebuffer = own(() => {
      const made = gl.createFramebuffer();
      gl.bindFramebuffer(gl.FRAMEBUFFER, made);
      const formats = [
        [gl.COLOR_ATTACHMENT0, alpha ? gl.RGBA8 : gl.RGB8],
        [gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT24],
      ];
      for (const [attachment, format] of formats) {
        const renderbuffer = gl.createRenderbuffer();
        gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
        gl.renderbufferStorage(gl.RENDERBUFFER, format, 2 * size, size);
        gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, renderbuffer);
      }
      return made;
    });
    device.gl.opaque.add(framebuffer);
    const readEyes = () =>
      own(() => {
        gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
        return [0, size].map((x) => readSquare(gl, x, size));
      });
    const attributes = {
      antialias,
      ignoreDepthValues,
      framebuffer,
      framebufferWidth: 2 * size,
      framebufferHeight: size,
    };
    define(this, attributes, { session, readEyes, givesDepth: !ignoreDepthValues });
    this.fixedFoveation = device.profile.hasFoveation ? 0 : null;
  }

  getViewport(view) {
    checkView(internalsOf(this).session, view);
    const size = this.framebufferHeight;
    return define({}, { x: size * internalsOf(view).index, y: 0, width: size, height: size });
  }
}

export class XRProjectionLayer extends EventTarget {}

/** It makes only what Sitewalk could use: a projection layer with a texture array. */
export class XRWebGLBinding {
  constructor(session, gl) {
    define(this, {}, { session, gl, device: checkUsable(session, gl) });
  }

  createProjectionLayer({
    textureType = 'texture',
    depthFormat = WebGL2RenderingContext.DEPTH_COMPONENT,
  } = {}) {
    const { session, gl, device } = internalsOf(this);
    checkUsable(session, gl);
    if (textureType !== 'texture-array' || device.profile.refusesTextureArrays)
      throw notSupported(`There is no ${textureType} for this layer.`);
    const size = device.eyeSize;
    const own = (work) => device.gl.unwatched(() => keepingBindings(gl, work));
    const createArray = (format) =>
      own(() => {
        const texture = gl.createTexture();
        gl.bindTexture(gl.TEXTURE_2D_ARRAY, texture);
        gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, format, size, size, 2);
        device.gl.opaque.add(texture);
        return texture;
      });
    const colors = Array.from({ length: SWAP_CHAIN_LENGTH }, () => createArray(gl.RGBA8));
    const currentColor = () => colors[device.frameCount % SWAP_CHAIN_LENGTH];
    const readEye = (index) =>
      own(() => {
        const framebuffer = gl.createFramebuffer();
        gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
        gl.framebufferTextureLayer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, currentColor(), 0, index);
        const pixels = readSquare(gl, 0, size);
        gl.deleteFramebuffer(framebuffer);
        return pixels;
      });
    const depth = depthFormat === 0 ? null : createArray(gl.DEPTH24_STENCIL8);
    const internals = {
      session,
      currentColor,
      depth,
      givesDepth: depth !== null,
      readEyes: () => [0, 1].map(readEye),
    };
    const attributes = { textureWidth: size, textureHeight: size, textureArrayLength: 2 };
    const layer = define(new XRProjectionLayer(), attributes, internals);
    layer.fixedFoveation = device.profile.hasFoveation ? 0 : null;
    return layer;
  }

  getViewSubImage(layer, view) {
    const { session, device } = internalsOf(this);
    checkView(session, view);
    if (!layersOf(session).includes(layer)) throw new TypeError('The layer is not in the render state.');
    const { currentColor, depth } = internalsOf(layer);
    const size = device.eyeSize;
    const sizeName = device.profile.hasOldSubImageNames ? 'texture' : 'colorTexture';
    device.gl.textureOfFrame = currentColor();
    return define(
      {},
      {
        colorTexture: currentColor(),
        depthStencilTexture: depth,
        imageIndex: internalsOf(view).index,
        viewport: define({}, { x: 0, y: 0, width: size, height: size }),
        [`${sizeName}Width`]: size,
        [`${sizeName}Height`]: size,
      },
    );
  }
}
