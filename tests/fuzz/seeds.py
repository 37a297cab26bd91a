"""Writes small files of every kind for the fuzz targets to start from. Usage: seeds.py FOLDER"""
import gzip
import os
import pathlib
import struct
import sys

from PIL import Image, ImageCms

from colours import flat_png
from gain_maps import RULE, as_iso, as_xmp, gain_jpeg
from harness import PROGRAM
from pictures import (GPANO, OURS, WRITTEN, XMP_LABEL, as_image, encoded, float_tiff, packet,
                      png_chunk, smooth, tags_packet, tool, with_segment, write)
from textures import dds, ktx2
from videos import film, tag_v1, tag_v2

XMP = {
    "gpano": tags_packet(
        GPANO, ProjectionType="equirectangular", FullPanoWidthPixels=360, FullPanoHeightPixels=180,
        CroppedAreaImageWidthPixels=120, CroppedAreaImageHeightPixels=40, CroppedAreaLeftPixels=200,
        CroppedAreaTopPixels=30, PoseHeadingDegrees=1.5, PosePitchDegrees=-2,
        InitialViewHeadingDegrees=4, InitialHorizontalFOVDegrees=70),
    "ours": tags_packet(OURS, Layout="quincunx", Version=1, BorderPixels=2, YawDegrees=9),
    "credits": packet(
        '<rdf:Description xmlns:d="http://purl.org/dc/elements/1.1/" xmlns:u="urn:unknown" '
        'xmlns:e="http://ns.adobe.com/exif/1.0/" e:GPSLatitude="1,2.5S" e:GPSLongitude="3,4,5E" '
        'e:GPSAltitude="7/2" e:DateTimeOriginal="2020-01-02T03:04:05.6Z"><d:creator><rdf:Seq>'
        '<rdf:li xml:lang="fr">Zo\xe9 &amp; co</rdf:li><rdf:li><![CDATA[<b>]]></rdf:li></rdf:Seq>'
        '</d:creator><d:rights>C</d:rights><d:title><u:x/></d:title></rdf:Description>')}


def exif_block():
    exif = Image.Exif()
    exif.update({0x112: 3, 0x13b: "An author", 0x8298: "A copyright",
                 0x8769: {0x9003: "2020:01:02 03:04:05", 0x9011: "+01:00"},
                 0x8825: {1: "S", 2: (1.0, 2.0, 3.5), 3: "E", 4: (4.0, 5.0, 6.0), 6: 7.5}})
    return exif.tobytes()


def iptc_block():
    fields = {0x50: b"An author", 0x74: b"\xa9", 0x37: b"20200102", 0x3c: b"030405+0100"}
    records = b"".join(struct.pack(">BBBH", 0x1c, 2, key, len(text)) + text
                       for key, text in fields.items())
    return b"8BIM\4\4\0\0" + struct.pack(">I", len(records)) + records


TEXTS = {
    "coordinates/plain": b"# note\n10.5 -20\r\n1e2\t3\n",
    "coordinates/sheet": 'sep=;\nName;Lat;Lon\n"a ""b""";\u22121,5\xb0;2\n'.encode("utf-16"),
    "coordinates/views": b"roll,yaw,pitch\n5,10,-20\n,1e2,3\n",
    "y4m/clip": b"YUV4MPEG2 W4 H2 F25:1 Ip A1:1 C420mpeg2 XCOLORRANGE=FULL XLayout=equirect\n"
                + (b"FRAME\n" + bytes(12)) * 2,
    "geojson/shapes": b'{"type":"FeatureCollection","features":[{"type":"Feature","geometry":'
                      b'{"type":"Polygon","coordinates":[[[-10,-90],[9,-80],[0,-71],[-10,-90]],'
                      b'[[0,-80],[1,-81],[0,-82]]]}},{"type":"MultiPoint","coordinates":[[1,2]]},'
                      b'{"type":"LineString","coordinates":[[178,-1],[-179,1]]}]}'}


def sky_map():
    def header(**cards):
        lines = [f"{key:8}= {value:>20}" for key, value in cards.items()] + ["END"]
        return "".join(line.ljust(80) for line in lines).ljust(2880).encode()

    return (header(SIMPLE="T", BITPIX=8, NAXIS=0, EXTEND="T")
            + header(XTENSION="'BINTABLE'".ljust(20), BITPIX=8, NAXIS=2, NAXIS1=4, NAXIS2=12,
                     PCOUNT=0, GCOUNT=1, TFIELDS=1, TFORM1="'E'", ORDERING="'RING'", NSIDE=1)
            + struct.pack(">12f", *range(12)))


def other_programs_files():
    image = as_image(smooth(12, 6, 4))
    rgb = image.convert("RGB")
    icc = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    icc = icc[:24] + bytes(12) + icc[36:]  # without its date, so that every run is the same
    tagged = encoded(rgb, "JPEG", exif=exif_block(), icc_profile=icc, optimize=True)
    tagged = with_segment(tagged, 0xed, b"Photoshop 3.0\0" + iptc_block())
    png = encoded(rgb.quantize(4), "PNG", transparency=0, icc_profile=icc)
    raw_exif = b"Raw profile type exif\0\nexif\n1\n" + exif_block().hex().encode()
    return {
        "tagged.jpg": with_segment(tagged, 0xe1, XMP_LABEL + XMP["credits"].encode()),
        "partial.jpg": with_segment(encoded(rgb.resize((24, 8)), "JPEG", progressive=True), 0xe1,
                                    XMP_LABEL + XMP["gpano"].encode()),
        "gain.jpg": gain_jpeg(smooth(8, 4), smooth(4, 2, 1), as_xmp(RULE), optimize=True),
        "iso.jpg": gain_jpeg(smooth(8, 4), smooth(4, 2), as_iso(RULE), optimize=True),
        "open.jpg": encoded(rgb, "JPEG", optimize=True)[:-2] + b"\0\0\0\x10ftypisom",
        "codes.png": flat_png([0.1, 0.5, 0.9], (b"cICP", bytes([9, 16, 0, 0])),
                              (b"gAMA", b"\0\1\0\0"), bits=16),
        "signed.tif": encoded(rgb.convert("I"), "TIFF"),
        "indexed.tif": encoded(rgb.quantize(4), "TIFF"),
        "cmyk.jpg": encoded(rgb.convert("CMYK"), "JPEG", optimize=True),
        "palette.png": png[:-12] + png_chunk(b"tEXt", raw_exif) + png[-12:],
        "plain.hdr": b"#?RGBE\nFORMAT=32-bit_rle_xyze\n\n+X 4 -Y 2\n" + b"abc\x80\1\1\1\1" * 4,
        "bits.tif": encoded(rgb.convert("1"), "TIFF"),
        "inks.tif": encoded(rgb.convert("CMYK"), "TIFF"),
        "jpeg.tif": encoded(rgb, "TIFF", compression="jpeg"),
        "ycbcr.tif": encoded(rgb.convert("YCbCr"), "TIFF"),
        "palette.tif": encoded(image.convert("PA"), "TIFF"),
        "lossless.webp": encoded(image, "WEBP", lossless=True),
        "sky.fits": sky_map(),
        "sky.fits.gz": gzip.compress(sky_map(), mtime=0),
        "rgb.bmp": encoded(rgb, "BMP"),
        "palette.bmp": encoded(rgb.quantize(4), "BMP"),
        "packed.tga": encoded(image, "TGA", compression="tga_rle"),
        "palette.tga": encoded(rgb.quantize(4), "TGA")}


def write_textures(folder):
    """From tagged.jpg, in the current folder."""
    texels = bytes(range(96))
    write(folder / "zstd.ktx2", ktx2(122, 2, 2, [texels, texels[:24]], faces=6, scheme=2))
    write(folder / "zlib.ktx2", ktx2(144, 5, 4, [texels], layers=3, scheme=3, KTXswizzle="rgb1"))
    write(folder / "flipped.ktx2", ktx2(165, 7, 13, [texels], KTXorientation="lu"))
    write(folder / "old.dds", dds(2, 2, texels, bits=32, masks=(0xff, 0xff00, 0, 0), shape=0xfe00))
    for name in "astc.ktx2", "half.ktx2", "bc6h.dds", "srgb8.dds":
        encoding = name.split(".")[0]
        tool(PROGRAM, "convert", "tagged.jpg", folder / name, "--size", 4, "--encoding", encoding)
    tool(PROGRAM, "bake", "tagged.jpg", folder / "baked.ktx2", "--size", 32, "--encoding", "bc6h")


def write_seeds(folder):
    for target in "boxes", "coordinates", "credits", "file", "geojson", "texture", "xmp", "y4m":
        (folder / target).mkdir(parents=True, exist_ok=True)
    for name, data in TEXTS.items():
        write(folder / name, data)
    for name, text in XMP.items():
        write(folder / "xmp" / name, text.encode())
    write(folder / "credits" / "exif", exif_block()[6:])
    write(folder / "credits" / "iptc", iptc_block())
    os.chdir(folder / "file")
    for name, data in other_programs_files().items():
        write(name, data)
    for extension in WRITTEN:
        tool(PROGRAM, "convert", "tagged.jpg", f"square.{extension}", "--size", 8, "--border", 2)
    write_textures(folder / "texture")
    tool(PROGRAM, "convert", "tagged.jpg", "square.dds", "--size", 4, "--border", 2)
    float_tiff("float.tif", smooth(6, 3, 4))
    tool("tiffcp", "-t", "-w", 16, "-l", 16, "-p", "separate", "-c", "lzw", "inks.tif", "tiles.tif")
    tool("oiiotool", "float.tif", "--attrib", "DateTime", "2020:01:02 03:04:05", "--crop",
         "4x2+1+1", "--tile", 4, 4, "-d", "half", "-o", "tiles.exr")
    tool("oiiotool", "float.tif", "--ch", "R,G,B,Z=R,N.X=G,id=B", "-d", "id=uint32", "-o",
         "passes.exr")
    tool("heif-enc", "-o", "small.heic", "palette.png")
    small = "-s", "16x8", "-bitexact", "-bsf:v", "filter_units=remove_types=6"
    tag_v2(tag_v1(film("rgb.bmp", "tagged.mp4", *small, frames=1), StereoMode="mono"), (1, 2, 3))
    tool("ffmpeg", "-y", "-i", "tagged.mp4", "-c", "copy", "-bitexact", "tagged.mkv")
    for name in "tagged.mp4", "tagged.mkv":
        write(folder / "boxes" / name, pathlib.Path(name).read_bytes())


if __name__ == "__main__":
    write_seeds(pathlib.Path(sys.argv[1]).resolve())
