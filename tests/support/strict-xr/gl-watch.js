import { nextTask } from './idl.js';

const OBJECT_KINDS = [
  'Buffer',
  'Framebuffer',
  'Program',
  'Query',
  'Renderbuffer',
  'Sampler',
  'Shader',
  'Texture',
  'VertexArray',
];
const DRAW_CALLS = ['clear', 'drawArrays', 'drawArraysInstanced', 'drawElements', 'drawElementsInstanced'];
const UPLOADS = ['texImage2D', 'texImage3D', 'texSubImage2D', 'texSubImage3D', 'generateMipmap'];

/** Holds the page's WebGL to the rules of opaque framebuffers and textures, and counts its objects. */
export class GlWatch {
  compatible = new WeakSet();
  opaque = new WeakSet();
  /** The colour texture that the current frame was given. */
  textureOfFrame;
  isInFrame = false;
  /** The draw calls into the eye buffer in the latest frame. */
  eyeDraws = 0;
  linksInFrames = 0;
  live = Object.fromEntries(OBJECT_KINDS.map((kind) => [kind, new Set()]));
  created = Object.fromEntries(OBJECT_KINDS.map((kind) => [kind, 0]));
  isWatching = true;
  boundFramebuffer = null;
  /** The opaque texture that each of the page's framebuffers has been given. */
  attachments = new WeakMap();

  constructor(device) {
    this.device = device;
    this.prototype = WebGL2RenderingContext.prototype;
    this.watchObjects();
    this.watchDrawing();
    this.offerExtensions();
  }

  unwatched(work) {
    const { isWatching } = this;
    this.isWatching = false;
    const result = work();
    this.isWatching = isWatching;
    return result;
  }

  liveCounts() {
    return Object.fromEntries(OBJECT_KINDS.map((kind) => [kind, this.live[kind].size]));
  }

  beginFrame() {
    this.isInFrame = true;
    this.eyeDraws = 0;
    this.textureOfFrame = undefined;
  }

  endFrame() {
    this.isInFrame = false;
  }

  /** Calls `note` with the result and the arguments, after each call that the page makes. */
  after(name, note) {
    const original = this.prototype[name];
    const isWatching = () => this.isWatching;
    this.prototype[name] = function (...parts) {
      const result = original.apply(this, parts);
      if (isWatching()) note(result, ...parts);
      return result;
    };
  }

  refuse(text) {
    if (!this.device.violations.includes(text)) this.device.violations.push(text);
  }

  watchObjects() {
    for (const kind of OBJECT_KINDS) {
      this.after(`create${kind}`, (object) => {
        this.live[kind].add(object);
        this.created[kind]++;
      });
      this.after(`delete${kind}`, (_, object) => {
        if (this.opaque.has(object)) this.refuse(`An opaque ${kind} was deleted.`);
        this.live[kind].delete(object);
      });
    }
    this.after('linkProgram', () => {
      if (this.isInFrame) this.linksInFrames++;
    });
  }

  watchDrawing() {
    this.after('bindFramebuffer', (_, target, framebuffer) => {
      if (target !== this.prototype.READ_FRAMEBUFFER) this.boundFramebuffer = framebuffer;
    });
    for (const name of DRAW_CALLS) this.after(name, () => this.checkDraw());
    for (const name of UPLOADS)
      this.after(name, () => {
        if (this.isInFrame && this.eyeDraws > 0)
          this.refuse(`${name} came after the eye buffer was cleared.`);
      });
  }

  checkDraw() {
    const texture = this.attachments.get(this.boundFramebuffer);
    const isEyeBuffer = this.opaque.has(this.boundFramebuffer) || texture !== undefined;
    if (!isEyeBuffer && this.isInFrame && this.eyeDraws > 0)
      this.refuse('The eye buffer was left in mid-frame.');
    if (!isEyeBuffer) return;
    if (!this.isInFrame) this.refuse('The eye buffer was drawn to outside a frame.');
    else if (texture && texture !== this.textureOfFrame)
      this.refuse('A texture of another frame was drawn to.');
    this.eyeDraws++;
  }

  offerExtensions() {
    const { compatible, device } = this;
    const { getExtension } = this.prototype;
    const noteAttachment = (texture) => {
      if (this.opaque.has(texture)) this.attachments.set(this.boundFramebuffer, texture);
    };
    this.prototype.makeXRCompatible = async function () {
      await nextTask();
      compatible.add(this);
    };
    // Meta's extension adds antialiasing to OVR_multiview2, which is all that a software renderer has.
    this.prototype.getExtension = function (name) {
      if (name !== 'OCULUS_multiview') return getExtension.call(this, name);
      const ovr = device.profile.hasOculusMultiview && getExtension.call(this, 'OVR_multiview2');
      if (!ovr) return null;
      return {
        framebufferTextureMultisampleMultiviewOVR: (
          target,
          attachment,
          texture,
          level,
          _samples,
          ...views
        ) => {
          if (attachment === this.COLOR_ATTACHMENT0) noteAttachment(texture);
          ovr.framebufferTextureMultiviewOVR(target, attachment, texture, level, ...views);
        },
      };
    };
  }
}
