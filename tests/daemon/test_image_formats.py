"""Each kind of picture that ImageMagick, ffmpeg and cjpeg write must show as an outside decoder sees it."""

import random
import struct
import subprocess
import zlib

import pytest
from chains import sign
from conftest import wait_for

# Odd, so that rows need padding and the last blocks and interlacing passes are partial.
WIDTH, HEIGHT = 13, 11
SIZE = f"{WIDTH}x{HEIGHT}"


class Studio:
    """Makes files from a picture with smooth colours, some noise and every degree of alpha."""

    def __init__(self, ledd, directory):
        self.ledd, self.directory = ledd, directory
        dice = random.Random(1)
        self.rgba = bytes(
            value
            for y in range(HEIGHT)
            for x in range(WIDTH)
            for value in (x * 19 + dice.randrange(20), 255 - y * 23, (x + y) * 11, min(255, x * y * 5))
        )

    def run(self, *command, source=None):
        return self.ledd.bus.run(*command, input=source, text=False, cwd=self.directory).stdout

    def magick(self, arguments):
        return self.run("convert", "-size", SIZE, "-depth", 8, "rgba:-", *arguments.split(), source=self.rgba)

    def ffmpeg(self, *arguments, frames=None):
        source = ["-f", "rawvideo", "-pix_fmt", "rgba", "-s", SIZE, "-r", 50, "-i", "-"]
        return self.run("ffmpeg", "-y", *source, *arguments, source=frames or self.rgba)

    def seen_by_magick(self, content, *options):
        return on_black(self.run("convert", "-", *options, "-colorspace", "sRGB", "-depth", 8, "rgba:-", source=content))

    def seen_by_ffmpeg(self, content):
        (self.directory / "seen").write_bytes(content)
        return on_black(self.run("ffmpeg", "-i", "seen", "-f", "rawvideo", "-pix_fmt", "rgba", "-"))

    def shown(self, content, *options):
        self.ledd.ctl("image", "sign", "-", *options, input=content, text=False)
        return self.ledd.shown("sign")

    def refusal(self, content, *options):
        result = self.ledd.ctl("image", "sign", "-", *options, input=content, text=False, check=False)
        assert result.returncode == 1
        return result.stderr.decode()


def on_black(rgba):
    return [round(rgba[i + c] * rgba[i + 3] / 255) for i in range(0, len(rgba), 4) for c in range(3)]


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


@pytest.fixture
def studio(start, tmp_path):
    return Studio(start([sign(WIDTH, HEIGHT)]), tmp_path)


GREY, OPAQUE = "-colorspace Gray", "-alpha off"
PNG_KINDS = [
    *(f"{OPAQUE} {GREY} -depth {bits} -define png:color-type=0 -define png:bit-depth={bits}" for bits in (1, 2, 4, 8, 16)),
    *(f"{OPAQUE} -colors {2**bits - 1} -define png:color-type=3 -define png:bit-depth={bits}" for bits in (2, 4, 8)),
    *(
        f"{colors} -define png:color-type={kind} -define png:bit-depth={bits}"
        for colors, kind in [(OPAQUE, 2), (GREY, 4), ("", 6)]
        for bits in (8, 16)
    ),
    "-define png:format=png8",
    "-channel A -threshold 50% +channel -background black -alpha background -define png:format=png24",
]
MAGICK_KINDS = {
    "png": [f"{kind} -interlace {order} png:-" for kind in PNG_KINDS for order in ("none", "PNG")],
    "jpeg": [
        f"{OPAQUE} {kind} -interlace {order} jpg:-"
        for kind in [GREY, "-colorspace CMYK", *(f"-sampling-factor {s}" for s in ("1x1", "2x1", "1x2", "2x2", "4x1"))]
        for order in ("none", "JPEG")
    ],
    "gif": ["gif:-", "gif87:-", "-interlace GIF gif:-", f"{OPAQUE} -monochrome gif:-", "-colors 7 gif:-"],
    "webp": [f"{alpha} -define webp:lossless={exact} webp:-" for alpha in ("", OPAQUE) for exact in ("true", "false")],
    "bmp": [
        *(
            f"{OPAQUE} {kind} {version}:-"
            for kind in ["", "-monochrome", "-colors 16", "-colors 99 -compress none", "-colors 99 -compress RLE"]
            for version in ("bmp", "bmp2", "bmp3")
            if (version, kind[-3:]) != ("bmp2", "RLE")
        ),
        "bmp:-",
        "-define bmp3:alpha=true bmp3:-",
    ],
}
FFMPEG_KINDS = {
    "png": "rgb24 rgba rgb48be rgba64be pal8 gray ya8 gray16be ya16be monob",
    "bmp": "bgra bgr24 rgb565le rgb555le rgb444le rgb8 bgr8 rgb4_byte bgr4_byte gray pal8 monob",
    "gif": "rgb8 bgr8 rgb4_byte bgr4_byte gray pal8",
    "jpg": "yuvj420p yuvj422p yuvj444p",
    "webp": "bgra yuv420p yuva420p",
}


@pytest.mark.parametrize("family", MAGICK_KINDS)
def test_what_imagemagick_writes_shows_as_it_reads_it(studio, family):
    for kind in MAGICK_KINDS[family]:
        content = studio.magick(kind)
        assert studio.shown(content) == pytest.approx(studio.seen_by_magick(content), abs=1), kind


@pytest.mark.parametrize("family", FFMPEG_KINDS)
def test_what_ffmpeg_writes_shows_as_a_viewer_reads_it(studio, family):
    for kind in FFMPEG_KINDS[family].split():
        studio.ffmpeg("-pix_fmt", kind, f"a.{family}")
        content = (studio.directory / f"a.{family}").read_bytes()
        # ImageMagick shifts the short values of a 16-bit BMP, so that its white is grey.
        expected = studio.seen_by_ffmpeg(content) if kind.endswith("le") else studio.seen_by_magick(content)
        if kind == "rgb444le":  # As does ffmpeg with these.
            expected = [value // 16 * 17 for value in expected]
        assert studio.shown(content) == pytest.approx(expected, abs=1), kind


def test_a_gamma_chunk_is_applied(studio):
    plain = studio.magick(f"{OPAQUE} -strip png24:-")
    linear = plain[:33] + chunk(b"gAMA", struct.pack(">I", 100_000)) + plain[33:]
    expected = [255 * (value / 255) ** (1 / 2.2) for value in studio.seen_by_magick(plain)]
    assert studio.shown(linear) == pytest.approx(expected, abs=1)


def test_a_png_that_is_flawed_outside_its_pixels_shows(studio):
    plain = studio.magick("-strip png32:-")
    bad_sum = chunk(b"pHYs", bytes(9))[:-1] + b"?"
    long_text = chunk(b"tEXt", b"Comment\0" + b"x" * 9_000_000)
    for content in plain[:-12], plain + b"junk", plain[:33] + bad_sum + plain[33:], plain[:33] + long_text + plain[33:]:
        assert studio.shown(content) == pytest.approx(on_black(studio.rgba), abs=1)


def test_a_png_and_a_webp_are_turned_upright(studio):
    exif = b"II" + struct.pack("<HIHHHIH6x", 42, 8, 1, 0x112, 3, 1, 6)
    png = studio.magick(f"{OPAQUE} -rotate 270 -strip png24:-")
    lossless = studio.magick(f"{OPAQUE} -rotate 270 -strip -define webp:lossless=true -quality 100 webp:-")
    extended = b"VP8X" + struct.pack("<IIHxHx", 10, 8, HEIGHT - 1, WIDTH - 1)
    webp = b"WEBP" + extended + lossless[12:] + b"EXIF" + struct.pack("<I", len(exif)) + exif
    expected = [value for i, value in enumerate(studio.rgba) if i % 4 != 3]
    assert studio.shown(png[:33] + chunk(b"eXIf", exif) + png[33:]) == expected
    assert studio.shown(b"RIFF" + struct.pack("<I", len(webp)) + webp) == expected


def test_a_jpeg_shows_unless_pixels_are_missing(studio):
    source = studio.magick(f"{OPAQUE} ppm:-")
    for options in "-baseline", "-progressive", "-arithmetic", "-rgb", "-restart 1B -sample 1x1":
        whole = studio.run("cjpeg", *options.split(), source=source)
        scan = whole.index(b"\xff\xda")
        flawed = [whole, whole + b"junk", whole[:scan] + b"\0\0\0" + whole[scan:], whole[:11] + b"\3" + whole[12:]]
        if options != "-arithmetic":
            flawed.append(whole[:-2])
        if options == "-baseline":
            flawed.append(whole[: scan + 12] + b"\0" + whole[scan + 13 :])  # As some phones end a scan's header.
        expected = studio.seen_by_magick(whole)
        for content in flawed:
            assert studio.shown(content) == expected, options
        for end in len(whole) - 12, whole.rindex(b"\xff\xda"):
            assert "damaged JPEG: it is cut short" in studio.refusal(whole[:end]), options


def test_a_27_megapixel_photo_is_decoded_scaled(studio):
    left, right = bytes([200, 100, 0]), bytes([0, 50, 200])
    photo = b"P6 6006 4500 255\n" + (left * 2310 + right * 3696) * 4500
    expected = list(left * 5 + right * 8) * HEIGHT
    baseline = studio.run("cjpeg", "-quality", 95, source=photo)
    assert studio.shown(baseline, "--fit", "stretch") == pytest.approx(expected, abs=3)

    progressive = studio.magick(f"{OPAQUE} -sampling-factor 2x2 -interlace JPEG jpg:-")
    size = progressive.index(b"\xff\xc2") + 5
    huge = progressive[:size] + struct.pack(">HH", 10000, 10000) + progressive[size + 4 :]
    assert "10000x10000, and one of its kind takes 287 MiB" in studio.refusal(huge)


def test_a_large_webp_is_decoded_scaled(studio):
    for exact in "true", "false":
        content = studio.magick(f"-scale 5000% -define webp:lossless={exact} -define webp:method=0 -quality 90 webp:-")
        assert studio.shown(content) == pytest.approx(on_black(studio.rgba), abs=6)


@pytest.mark.parametrize("index_bits", [2, 8, 11])
def test_a_gif_may_fill_its_code_table_and_go_on(start, tmp_path, index_bits):
    studio = Studio(start([sign(72, 64)]), tmp_path)
    dice = random.Random(index_bits)
    indices = [dice.randrange(4) for _ in range(72 * 64)]
    bits, clear = "", 1 << index_bits
    for count, code in enumerate([clear, *indices, clear + 1]):
        bits += f"{code:0{min((clear + count).bit_length(), 12)}b}"[::-1]
    codes = int(bits[::-1], 2).to_bytes((len(bits) + 7) // 8, "little")
    blocks = b"".join(bytes([len(codes[i : i + 255])]) + codes[i : i + 255] for i in range(0, len(codes), 255))
    colors = [[9, 9, 9], [255, 0, 0], [0, 255, 0], [0, 0, 255]]
    screen = b"GIF89a" + struct.pack("<HHBxx", 72, 64, 0x81) + bytes(sum(colors, []))
    content = screen + b"," + struct.pack("<4HxB", 0, 0, 72, 64, index_bits) + blocks + b"\0;"
    assert studio.shown(content) == studio.seen_by_ffmpeg(content) == [v for i in indices for v in colors[i]]


def test_bmps_that_neither_program_writes_show_as_ffmpeg_reads_them(studio):
    def bmp(height, bits, packing, table, pixels):
        header = struct.pack("<IiiHHII8xII", 40, WIDTH, height, 1, bits, packing, len(pixels), len(table) // 4, 0)
        return b"BM" + struct.pack("<I4xI", 54 + len(table + pixels), 54 + len(table)) + header + table + pixels

    table = bytes(4) + studio.rgba[4:64]
    without_alpha = bytes(0 if i % 4 == 3 else value for i, value in enumerate(studio.rgba))
    runs4 = b"\5\x12\0\x08\x34\x56\x78\x9a\0\0" * HEIGHT + b"\0\1"
    runs8_with_gaps = b"\3\1\0\2\2\3\0\3\4\5\6\0\0\0\4\7\0\1"
    for content in [
        bmp(-HEIGHT, 32, 0, b"", without_alpha),
        bmp(HEIGHT, 4, 2, table, runs4),
        bmp(HEIGHT, 8, 1, table, runs8_with_gaps),
    ]:
        assert studio.shown(content) == studio.seen_by_ffmpeg(content)


def moving_square(studio):
    """Three frames that differ in a small part, so that encoders store patches."""
    frames = []
    for step in range(3):
        frame = bytearray(studio.rgba)
        for y in range(4, 8):
            at = (y * WIDTH + 2 + 3 * step) * 4
            frame[at : at + 12] = bytes([255, 255, 0, 255]) * 3
        frames.append(bytes(frame))
    return frames


@pytest.mark.parametrize("name, options", [("a.apng", []), ("a.webp", ["-c:v", "libwebp_anim", "-lossless", 1])])
def test_an_animation_ends_on_its_last_picture(studio, name, options):
    frames = moving_square(studio)
    for count in 2, 3:
        studio.ffmpeg(*options, name, frames=b"".join(frames[:count]))
        content = (studio.directory / name).read_bytes()
        assert studio.shown(content, "--loops", 1) == pytest.approx(on_black(frames[count - 1]), abs=1)
    assert "cut short" in studio.refusal(content[:-30], "--loops", 1)


def test_an_animated_png_is_a_still_without_loops(studio):
    frames = moving_square(studio)
    content = studio.ffmpeg("-f", "apng", "-", frames=b"".join(frames))
    assert studio.shown(content) == pytest.approx(on_black(frames[0]), abs=1)


def test_an_animated_webp_repeats_as_the_file_says(studio):
    frames = moving_square(studio)[:2]
    studio.ffmpeg("-c:v", "libwebp_anim", "-lossless", 1, "-loop", 0, "a.webp", frames=b"".join(frames))
    with subprocess.Popen(["leddctl", "--user", "image", "sign", studio.directory / "a.webp"], env=studio.ledd.env) as player:
        try:
            for frame in frames * 2:
                wait_for(lambda: studio.ledd.shown("sign") == pytest.approx(on_black(frame), abs=1))
        finally:
            player.kill()


@pytest.mark.parametrize("method", ["optimize", "optimize-frame", "optimize-transparency"])
def test_an_optimised_gif_ends_as_imagemagick_plays_it(studio, method):
    source = ["convert", "-size", SIZE, "-depth", 8, "-delay", 2, "-dispose", "background", "rgba:-"]
    content = studio.run(*source, "-layers", method, "gif:-", source=b"".join(moving_square(studio)))
    expected = studio.seen_by_magick(content, "-coalesce", "-delete", "0--2")
    assert studio.shown(content, "--loops", 1) == expected


@pytest.mark.parametrize("kind", ["png:-", "jpg:-", "gif:-", "webp:-", "bmp:-", "-alpha off -colors 99 -compress RLE bmp3:-"])
def test_a_file_with_random_damage_shows_or_is_refused_by_name(studio, kind):
    whole, dice = studio.magick(kind), random.Random(kind)
    for _ in range(12):
        content = bytearray(whole)
        for _ in range(3):
            content[dice.randrange(dice.choice([60, len(content)]))] = dice.randrange(256)
        result = studio.ledd.ctl("image", "sign", "-", "--loops", 1, input=content, text=False, check=False)
        assert (result.returncode, result.stderr[:25]) in [(0, b""), (1, b"leddctl: standard input: ")], result.stderr
