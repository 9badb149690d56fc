// Files that the corpus lacks.

import { constants, deflateRawSync } from "node:zlib";

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? 0xedb88320 : 0);
  return byte;
});

export function crc32(bytes: Iterable<number>): number {
  let crc = ~0;
  for (const byte of bytes) crc = (crc >>> 8) ^ (CRC_TABLE[(crc ^ byte) & 255] ?? 0);
  return ~crc >>> 0;
}

function littleEndian(size: number, values: number[]): Buffer {
  const bytes = Buffer.alloc(size * values.length);
  values.forEach((value, at) => bytes.writeUIntLE(value, size * at, size));
  return bytes;
}
const u16 = (...values: number[]) => littleEndian(2, values);
const u32 = (...values: number[]) => littleEndian(4, values);

interface ZipFile {
  name: string | Uint8Array;
  content: Uint8Array;
  /** Makes `content` deflate data that inflates to this. */
  size?: number;
}

export function zip(files: ZipFile[]): Buffer {
  const [bodies, records]: [Buffer[], Buffer[]] = [[], []];
  for (const { name, content, size } of files) {
    const path = Buffer.from(name);
    const fields = Buffer.concat([
      u16(20, 0, size === undefined ? 0 : 8, 0, 33),
      u32(crc32(content), content.length, size ?? content.length),
      u16(path.length, 0),
    ]);
    const offset = bodies.reduce((sum, body) => sum + body.length, 0);
    records.push(
      Buffer.concat([u32(0x02014b50), u16(20), fields, u16(0, 0, 0), u32(0, offset), path]),
    );
    bodies.push(Buffer.concat([u32(0x04034b50), fields, path, content]));
  }
  const [body, list] = [Buffer.concat(bodies), Buffer.concat(records)];
  const end = [
    u32(0x06054b50),
    u16(0, 0, files.length, files.length),
    u32(list.length, body.length),
    u16(0),
  ];
  return Buffer.concat([body, list, ...end]);
}

/** A ZIP with one file of zeros. Its CRC is wrong, which shows only when all is inflated. */
export function zipOfZeros(mebibytes: number): Buffer {
  const block = deflateRawSync(Buffer.alloc(1 << 20), { finishFlush: constants.Z_FULL_FLUSH });
  const content = Buffer.concat([...Array<Buffer>(mebibytes).fill(block), deflateRawSync("")]);
  return zip([{ name: "zeros", content, size: mebibytes * 2 ** 20 }]);
}

/** An SFF 2.01 of raw square sprites, a hundred to a group. They share one picture's data. */
export function manySprites(count: number, side = 16): Buffer {
  const palette = Buffer.from(
    Array.from({ length: 1024 }, (_, at) => (at % 4 === 3 ? 255 : (at * 37) % 256)),
  );
  const pixels = Buffer.from(Array.from({ length: side * side }, (_, at) => at % 251));
  const nodes = Array.from({ length: count }, (_, at) =>
    Buffer.concat([
      u16(Math.floor(at / 100), at % 100, side, side, 0, 0, 0),
      Buffer.from([0, 8]),
      u32(palette.length, pixels.length),
      u16(0, 0),
    ]),
  );
  const [paletteNode, nodesAt] = [Buffer.concat([u16(1, 1, 256, 0), u32(0, palette.length)]), 512];
  const [paletteAt, dataLength] = [nodesAt + 28 * count, palette.length + pixels.length];
  const header = Buffer.alloc(nodesAt);
  header.write("ElecbyteSpr\0\0\x01\0\x02", "latin1");
  u32(
    nodesAt,
    count,
    paletteAt,
    1,
    paletteAt + 16,
    dataLength,
    paletteAt + 16 + dataLength,
    0,
  ).copy(header, 36);
  return Buffer.concat([header, ...nodes, paletteNode, palette, pixels]);
}
