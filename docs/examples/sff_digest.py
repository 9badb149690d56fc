"""A whole SFF decoder in plain Python, and its adapter for `spritenom conform`.

    spritenom conform --format sff -- python3 docs/examples/sff_digest.py {}

`main` is the adapter. To test your own decoder, keep that, and replace `decode`.
"""

import sys
import zlib
from collections.abc import Callable, Iterator
from struct import unpack_from

# Group, number, axis x, axis y, width, height, and the rows as RGBA.
Sprite = tuple[int, int, int, int, int, int, bytes]
Palette = list[bytes]
NextByte = Callable[[], int]

# Adam7: the first column and row of each pass, and its steps across and down.
PASSES = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2)]
PASSES += [(0, 1, 1, 2)]


def main() -> None:
    with open(sys.argv[1] if len(sys.argv) > 1 else 0, "rb") as file:
        data = file.read()
    for index, (group, number, x, y, width, height, rgba) in enumerate(decode(data)):
        pixels = (rgba[at : at + 4] for at in range(0, len(rgba), 4))
        crc = zlib.crc32(b"".join(pixel if pixel[3] else bytes(4) for pixel in pixels))
        place = (width, height, -x, -y) if rgba else (0, 0, 0, 0)
        print("image", index, f"{group},{number}", *place, "-", f"{crc:08x}", sep="\t")


def decode(data: bytes) -> Iterator[Sprite]:
    return version_1(data) if data[15] == 1 else version_2(data)


def marked_runs(byte: NextByte, count: int, marker: int) -> bytes:
    """RLE8 and PCX, which differ in the two bits that mark a run."""
    out = bytearray()
    while len(out) < count:
        first = byte()
        out += bytes([byte()]) * (first & 0x3F) if first & 0xC0 == marker else bytes([first])
    return bytes(out[:count])


def rle5(byte: NextByte, count: int) -> bytes:
    out = bytearray()
    while len(out) < count:
        run, head = byte(), byte()
        out += bytes([byte() if head & 0x80 else 0]) * (run + 1)
        for _ in range(head & 0x7F):
            packet = byte()
            out += bytes([packet & 0x1F]) * ((packet >> 5) + 1)
    return bytes(out[:count])


def lz5(byte: NextByte, count: int) -> bytes:
    out = bytearray()
    control = packets = recycled = short_copies = 0
    while len(out) < count:
        control = byte() if packets % 8 == 0 else control >> 1
        packets += 1
        first = byte()
        if not control & 1:
            out += bytes([first & 0x1F]) * (first >> 5 or byte() + 8)
            continue
        if first & 0x3F == 0:
            distance, length = (first << 2 | byte()) + 1, byte() + 3
        else:
            recycled = (recycled << 2 | first >> 6) & 0xFF
            short_copies += 1
            distance = (byte() if short_copies % 4 else recycled) + 1
            length = (first & 0x3F) + 1
        for _ in range(length):
            out.append(out[-distance])
    return bytes(out[:count])


def unfiltered(kind: int, row: bytearray, above: bytes, step: int) -> bytes:
    for at in range(len(row) if kind else 0):
        left, corner = (row[at - step], above[at - step]) if at >= step else (0, 0)
        around = (left, above[at], corner)
        distances = [abs(left + above[at] - corner - value) for value in around]
        nearest = around[distances.index(min(distances))]
        row[at] = row[at] + (0, left, above[at], (left + above[at]) // 2, nearest)[kind] & 0xFF
    return bytes(row)


def png(file: bytes) -> tuple[int, bytes]:
    """The bytes in a pixel, and the pixels. An indexed PNG gives its indices."""
    width, height, depth, color_type, _, _, interlaced = unpack_from(">IIBBBBB", file, 16)
    channels, packed, at = {3: 1, 2: 3, 6: 4}[color_type], b"", 8
    while file[at + 4 : at + 8] != b"IEND":
        length, kind = unpack_from(">I4s", file, at)
        packed += file[at + 8 : at + 8 + length] if kind == b"IDAT" else b""
        at += length + 12
    rows, at = zlib.decompress(packed), 0
    if width * height > 8 * len(rows):
        raise ValueError("the PNG is cut short")
    pixels = [b""] * (width * height)
    for left, top, across, down in PASSES if interlaced else [(0, 0, 1, 1)]:
        columns = range(left, width, across)
        row = bytes((len(columns) * channels * depth + 7) // 8)
        for y in range(top, height if columns else 0, down):
            row = unfiltered(rows[at], bytearray(rows[at + 1 : at + 1 + len(row)]), row, channels)
            at += 1 + len(row)
            shifts = range(8 - depth, -1, -depth)
            samples = bytes(value >> shift & (1 << depth) - 1 for value in row for shift in shifts)
            for nth, x in enumerate(columns):
                pixels[y * width + x] = samples[nth * channels : (nth + 1) * channels]
    return channels, b"".join(pixels)


def to_rgba(channels: int, pixels: bytes, palette: Palette) -> bytes:
    if channels == 1:
        return b"".join(palette[index] for index in pixels)
    if channels == 3:
        return b"".join(pixels[at : at + 3] + b"\xff" for at in range(0, len(pixels), 3))
    return pixels


def keyed(colors: bytes, step: int) -> Palette:
    """Colour 0 is clear, and all others are opaque."""
    return [colors[at : at + 3] + bytes([255 if at else 0]) for at in range(0, len(colors), step)]


def pcx(file: bytes) -> tuple[int, int, int, bytes]:
    """The width, the height, the bytes in a pixel, and the pixels."""
    left, top, right, bottom = unpack_from("<4H", file, 4)
    planes, stride = unpack_from("<BH", file, 65)
    width, height = right - left + 1 & 0xFFFF, bottom - top + 1 & 0xFFFF
    stored = marked_runs(iter(file[128:]).__next__, stride * planes * height, 0xC0)
    rows = [stored[at : at + width] for at in range(0, len(stored), stride or 1)]
    lines = (zip(*rows[at : at + planes], strict=True) for at in range(0, len(rows), planes))
    return width, height, planes, bytes(it for line in lines for pixel in line for it in pixel)


def version_1(data: bytes) -> Iterator[Sprite]:
    count, node = unpack_from("<II", data, 20)
    pictures: list[tuple[int, int, bytes]] = []
    palette: Palette = []
    for _ in range(count):
        following, length, x, y, group, number, link, shared = unpack_from("<IIhhHHHB", data, node)
        if length == 0:
            pictures.append(pictures[link])
        else:
            file = data[node + 32 : following if following > node else node + 32 + length]
            width, height, channels, pixels = pcx(file)
            if channels == 1 and not (shared and palette):
                palette = keyed(file[-768:], 3)
            pictures.append((width, height, to_rgba(channels, pixels, palette)))
        yield (group, number, x, y, *pictures[-1])
        node = following if following > node else len(data)


def v2_pixels(codec: int, depth: int, data: bytes, count: int) -> tuple[int, bytes]:
    if codec == 0:
        return (depth + 7) // 8, data
    if codec >= 10:
        return png(data[4:])
    byte = iter(data[4:]).__next__
    if codec == 2:
        return 1, marked_runs(byte, count, 0x40)
    return 1, rle5(byte, count) if codec == 3 else lz5(byte, count)


def version_2(data: bytes) -> Iterator[Sprite]:
    nodes, count, palette_nodes, palette_count, ldata, _, tdata = unpack_from("<7I", data, 36)
    palettes: list[Palette] = []
    for index in range(palette_count):
        link, offset, length = unpack_from("<HII", data, palette_nodes + 16 * index + 6)
        colors = data[ldata + offset : ldata + offset + min(length, 1024)].ljust(1024, b"\0")
        own = [colors[at : at + 4] for at in range(0, 1024, 4)] if data[13] else keyed(colors, 4)
        palettes.append(own if length else palettes[link])

    pictures: list[tuple[int, int, int, bytes]] = []
    for index in range(count):
        node = unpack_from("<4H2hH2B2I2H", data, nodes + 28 * index)
        group, number, width, height, x, y, link, codec, depth, offset, length, named, flags = node
        start = offset + (tdata if flags & 1 else ldata)
        if length == 0:
            pictures.append(pictures[link])
        else:
            stored = data[start : start + length]
            pictures.append((width, height, *v2_pixels(codec, depth, stored, width * height)))
        width, height, channels, pixels = pictures[-1]
        palette = palettes[named] if channels == 1 else []
        yield group, number, x, y, width, height, to_rgba(channels, pixels, palette)


if __name__ == "__main__":
    main()
