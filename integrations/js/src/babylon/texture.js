// A chain from sky.js as a Babylon.js texture.
import { Constants } from "@babylonjs/core/Engines/constants.js";
import "@babylonjs/core/Engines/Extensions/engine.rawTexture.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";

export class SquareTexture extends RawTexture {
  /**
   * @param {Uint32Array[]} chain
   * @param {import("@babylonjs/core/scene.js").Scene} scene
   * @param {number} mode of its coordinates
   */
  constructor(chain, scene, mode) {
    const engine = /** @type {import("@babylonjs/core").ThinEngine} */ (scene.getEngine());
    const size = 2 ** (chain.length - 1);
    // WebGL calls this type RGB, and cannot be asked for its mips. WebGPU must be asked, to get
    // room for them; with no texels given, it makes none.
    const format = engine.isWebGPU ? Constants.TEXTUREFORMAT_RGBA : Constants.TEXTUREFORMAT_RGB;
    super(null, size, size, format, scene, engine.isWebGPU, false,
      Constants.TEXTURE_TRILINEAR_SAMPLINGMODE, Constants.TEXTURETYPE_UNSIGNED_INT_5_9_9_9_REV);
    this.gammaSpace = false;
    this.coordinatesMode = mode;
    this.invertZ = scene.useRightHandedSystem; // as Babylon.js does for cubes
    this.anisotropicFilteringLevel = 1;

    // The public updateMipLevel writes level 0 under WebGL, whatever it is given.
    const upload = () => {
      const internal = this.getInternalTexture();
      if (!internal) return;
      for (const [mip, texels] of chain.entries()) {
        engine._uploadArrayBufferViewToTexture(internal, texels, 0, mip);
      }
      internal.useMipMaps = true;
      this.updateSamplingMode(Constants.TEXTURE_TRILINEAR_SAMPLINGMODE);
    };
    upload();
    const restorer = engine.onContextRestoredObservable.add(upload);
    this.onDisposeObservable.add(() => restorer.remove());
  }

  /** The diffuse light is one of its own levels. */
  get irradianceTexture() {
    return this;
  }
}
