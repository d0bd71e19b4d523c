type Bytes = Uint8Array<ArrayBuffer>;

async function transform(bytes: Bytes, stream: CompressionStream | DecompressionStream): Promise<Bytes> {
  const output = new Blob([bytes]).stream().pipeThrough(stream);
  return new Uint8Array(await new Response(output).arrayBuffer());
}

export const gzip = (bytes: Bytes): Promise<Bytes> => transform(bytes, new CompressionStream('gzip'));

export const gunzip = (bytes: Bytes): Promise<Bytes> => transform(bytes, new DecompressionStream('gzip'));
