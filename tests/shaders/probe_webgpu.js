// Runs probe.wgsl in WebGPU.
import { GRID, answersIn, floats, mipChain, text } from "./cases.js";

const format = /** @type {GPUTextureFormat} */ ("rgba32float");

/**
 * @param {GPUDevice} device
 * @param {number[]} size
 * @param {Float32Array<ArrayBuffer>[]} levels
 */
function upload(device, size, levels) {
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const texture = device.createTexture({ size, format, usage, mipLevelCount: levels.length });
  levels.forEach((texels, mipLevel) => {
    const extent = size.map((side) => side >> mipLevel);
    const layout = { bytesPerRow: 16 * extent[0] };
    device.queue.writeTexture({ texture, mipLevel }, texels, layout, extent);
  });
  return texture.createView();
}

/**
 * @param {GPUDevice} device
 * @param {GPURenderPipeline} pipeline
 * @param {GPUBindingResource[]} resources
 */
async function draw(device, pipeline, resources) {
  const size = [2 * GRID, 2 * GRID];
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const texture = device.createTexture({ size, format, usage });
  const buffer = device.createBuffer({
    size: 16 * size[0] * size[1],
    usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ,
  });
  const commands = device.createCommandEncoder();
  const pass = commands.beginRenderPass({
    colorAttachments: [{ view: texture.createView(), loadOp: "clear", storeOp: "store" }],
  });
  const entries = resources.map((resource, binding) => ({ binding, resource }));
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.draw(3);
  pass.end();
  commands.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 16 * size[0] }, size);
  device.queue.submit([commands.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  return new Float32Array(buffer.getMappedRange());
}

/** @param {number} maxAnisotropy */
export async function run(maxAnisotropy) {
  const adapter = await navigator.gpu.requestAdapter();
  if (!adapter) throw new Error("no WebGPU adapter");
  const device = await adapter.requestDevice({ requiredFeatures: ["float32-filterable"] });
  device.pushErrorScope("validation");
  const module = device.createShaderModule({ code: await text("probe.wgsl") });
  const [note] = (await module.getCompilationInfo()).messages;
  if (note) throw new Error(`line ${note.lineNum}: ${note.message}`);
  const fragment = { module, targets: [{ format }] };
  const pipeline = device.createRenderPipeline({ layout: "auto", vertex: { module }, fragment });

  const chain = await mipChain();
  const levels = chain.map(({ texels }) => texels);
  const linear = "linear";
  const pixels = await draw(device, pipeline, [
    upload(device, [chain[0].size, chain[0].size], levels),
    device.createSampler({
      magFilter: linear,
      minFilter: linear,
      mipmapFilter: linear,
      maxAnisotropy,
    }),
    upload(device, [3 * GRID, GRID], [await floats("queries.f32")]),
  ]);
  const error = await device.popErrorScope();
  if (error) throw new Error(error.message);
  return answersIn(pixels);
}
