"""Decoders for the formats besides SFF, written from their rules and sharing nothing with ours.

Python has no zstd and no WebP, so compressed MSF and h5animate are left out.
"""

import base64
import json
import sys
import zlib
from struct import unpack_from

CLEAR = bytes(4)


def line(*fields):
    print(*fields, sep="\t")


def compact(value):
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)


def crc(data):
    return f"{zlib.crc32(data):08x}"


def image(index, size, corner, delay, pixels):
    visible = b"".join(pixel if pixel[3] else CLEAR for pixel in pixels)
    place = (*size, *corner) if pixels else (0, 0, 0, 0)
    line("image", index, "-", *place, delay or "-", crc(visible))


def pieces(data, size):
    return [data[at : at + size] for at in range(0, len(data), size)]


def msf(data):
    count, _, fps, anchor_x, anchor_y, _, kind, colors = unpack_from("<HBBhhIBH", data, 12)
    palette, table = pieces(data[28 : 28 + 4 * colors], 4), 28 + 4 * colors
    blob = table + 16 * count
    while data[blob : blob + 4] != b"END\0":
        blob += 8 + unpack_from("<I", data, blob + 4)[0]
    for index in range(count):
        x, y, width, height, offset, length = unpack_from("<hhHHII", data, table + 16 * index)
        pixels = pieces(data[blob + 8 + offset :][:length], (4, 1, 2)[kind])
        if kind:
            pixels = [(palette[it[0]][:3] + it[1:] + palette[it[0]][3:])[:4] for it in pixels]
        delay = fps and (2000 + fps) // (2 * fps)
        image(index, (width, height), (x - anchor_x, y - anchor_y), delay, pixels)


def bgr_palette(data, count):
    return [color[2::-1] for color in pieces(data[: 4 * count], 4)]


def asf(data):
    width, height, count, _, colors, delay, left, top = unpack_from("<8i", data, 16)
    palette = bgr_palette(data[64:], colors)
    for index in range(count):
        offset, length = unpack_from("<II", data, 64 + 4 * colors + 8 * index)
        byte, pixels = iter(data[offset : offset + length]).__next__, []
        while len(pixels) < width * height:
            run, alpha = byte(), byte()
            pixels += [palette[byte()] + bytes([alpha]) if alpha else CLEAR for _ in range(run)]
        image(index, (width, height), (-left, -top), delay, pixels)


def mpc(data):
    wide, tall, count, _, colors, delay, bottom, coding = unpack_from("<8i", data, 68)
    palette, table = bgr_palette(data[128:], colors), 128 + 4 * colors
    corner = (-(wide // 2), bottom - abs(tall - 16))
    for index in range(count):
        start = table + 4 * count + unpack_from("<I", data, table + 4 * index)[0]
        length, width, height = unpack_from("<3I", data, start)
        byte, pixels = iter(data[start + 20 : start + length]).__next__, []
        while len(pixels) < width * height:
            run, high = byte(), byte() if coding == 6 else 0
            if high >= 0x80:
                pixels += [CLEAR] * (run + 256 * (high - 0x80))
            elif coding != 6 and run > 0x80:
                pixels += [CLEAR] * (run - 0x80)
            elif data.startswith(b"SHD"):
                pixels += [bytes([0, 0, 0, 153])] * run
            else:
                for _ in range(run):
                    alpha = byte() if high else 255
                    pixels.append(palette[byte()] + bytes([alpha]))
        image(index, (width, height), corner, delay, pixels)


def mif(data):
    width, height, flags, count = unpack_from("<4I", data, 4)
    at = 20

    def take(length):
        nonlocal at
        at += length
        return data[at - length : at]

    def word():
        return int.from_bytes(take(4), "little")

    def section(plane):
        if not flags & 8 or take(1) == b"\0":
            plane[:] = take(len(plane))
            return
        length, place = word(), 0
        end = at + length
        while at < end:
            place += word()
            copied = take(word()) if at < end else b""
            plane[place : place + len(copied)] = copied
            place += len(copied)

    colors, alphas = bytearray(2 * width * height), bytearray([32] * (width * height))
    for index in range(count):
        delay = word() if flags & 4 else 0
        section(colors)
        if flags & 2:
            section(alphas)
        pixels = [
            bytes([it >> 11 << 3, it >> 3 & 0xFC, it << 3 & 0xF8, min(8 * alpha, 255)])
            for it, alpha in zip(unpack_from(f"<{len(alphas)}H", colors), alphas, strict=True)
        ]
        image(index, (width, height), (0, 0), delay, pixels)


def pkg(data):
    count, at = unpack_from("<II", data, 4)
    for index in range(count):
        length, at = unpack_from("<H", data, at)[0], at + 2
        is_gbk = data[at + length : at + length + 4] == CLEAR
        end = at + (length if is_gbk else 2 * length)
        name = data[at:end].decode("gbk" if is_gbk else "utf-16-le")
        offset, size, packed = unpack_from("<3I", data, end + 4)
        line("entry", index, compact(name), size, crc(zlib.decompress(data[offset:][:packed])))
        at = end + 16


def mpbin(data):
    at, tracks = 20, []
    for _ in range(unpack_from(">I", data, 16)[0]):
        end = at + 4 + unpack_from(">I", data, at)[0]
        tracks.append((data[at + 4 : end].decode(), unpack_from(">I", data, end)[0]))
        at = end + 4
    for index, (name, count) in enumerate(tracks):
        line("track", index, compact(name), count, crc(data[at : at + 24 * count]))
        at += 24 * count


def animate(data):
    file = json.loads(data)
    line("ratio", file["ratio"])
    slots = [slot for slot, address in enumerate(file["bitmaps"]) if address]
    for index, slot in enumerate(slots):
        # These PNGs are RGBA, with one chunk of unfiltered rows.
        png = base64.b64decode(file["bitmaps"][slot].split(",")[1])
        width, height = unpack_from(">II", png, 16)
        rows = pieces(zlib.decompressobj().decompress(png[41:]), 1 + 4 * width)
        pixels = [pixel for row in rows for pixel in pieces(row[1:], 4)]
        image(index, (width, height), (-(width // 2), -(height // 2)), 0, pixels)
    names = file.get("se", {})
    names = {"1": names} if isinstance(names, str) else names
    for index in range(file["frame_max"]):
        stored, key = (file["frames"][index:] or [[]])[0], str(index + 1)
        layers = [[slots.index(layer[0]), *layer[1:], 0, 0][:7] for layer in stored]
        sounds = [[names[key], file.get("pitch", {}).get(key)]] if key in names else []
        line("step", index, compact(layers), compact(sounds))


def element(text):
    fields = [field.strip() for field in text.split(",")] + [""] * 5
    flip = "".join(letter for letter in "HV" if letter in fields[5])
    blend = {"AS256D256": "A", "AS256D128": "A1"}.get(fields[6], fields[6])
    decimals = [float(it or plain) for it, plain in zip(fields[7:10], (1, 1, 0), strict=True)]
    return [*map(int, fields[:5]), flip, blend, *(it if it % 1 else int(it) for it in decimals)]


def air(data):
    actions = []
    for raw in data.decode("utf-8-sig").upper().split("\n"):
        text = raw.split(";")[0].strip()
        if text.startswith("[BEGIN ACTION "):
            elements, boxes, defaults, lists = [], [], [[], []], [None, None]
            actions.append([int(text[14:-1]), 0, elements, boxes])
        elif text.startswith("LOOPSTART"):
            actions[-1][1] = len(elements)
        elif text.startswith("CLSN") and ":" in text:
            kind = int(text[4]) - 1
            listed = lists[kind] = []
            if "DEFAULT" in text:
                defaults[kind] = listed
        elif text.startswith("CLSN"):
            left, top, right, bottom = map(int, text.split("=")[1].split(","))
            listed.append([min(left, right), min(top, bottom), max(left, right), max(top, bottom)])
        elif text[:1].isdigit() or text.startswith("-"):
            elements.append(element(text))
            boxes.append([defaults[kind] if it is None else it for kind, it in enumerate(lists)])
            lists = [None, None]
    for number, loop_start, elements, boxes in actions:
        line("action", number, loop_start, compact(elements), compact(boxes))


sys.stdout.reconfigure(encoding="utf-8")
with open(sys.argv[1], "rb") as file:
    globals()[sys.argv[1].rsplit(".", 1)[1].replace("shd", "mpc")](file.read())
