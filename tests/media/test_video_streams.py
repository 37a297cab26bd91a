"""All that a video file has beside its picture comes through, or is named."""
import json
import pathlib
import unittest

import numpy as np

import harness
from scene import ffmpeg
from videos import append_to_box, box, probe

PICTURE = "-f", "lavfi", "-i", "testsrc2=s=128x64:r=10:d=2"
WORDS = ("1\n00:00:00,500 --> 00:00:01,200\nCafé & <b>tea</b>\n\n"
         "2\n00:00:01,500 --> 00:00:01,900\nBye\n\n")


def tone(*options):
    """Silence, and from one second on, 1 kHz."""
    return "-f", "lavfi", "-i", "aevalsrc='gte(t,1)*sin(2000*PI*t)/2':d=2:" + ":".join(options)


def kinds(path):
    return [stream["codec_name"] for stream in probe(path)["streams"]]


def tags(item):
    return {key.lower(): value for key, value in item.get("tags", {}).items()}


class Streams(harness.ProgramTest):
    def convert(self, *arguments):
        return self.run_program("convert", *arguments, "--from", "equirect", "--preset",
                                "ultrafast").stderr

    def test_sound_is_copied_with_its_times_and_language(self):
        def packets(path):
            return [(packet["stream_index"], packet["pts_time"], packet["data_hash"])
                    for packet in sorted(
                        probe(path, "-select_streams", "a", "-show_packets", "-show_data_hash",
                              "md5")["packets"], key=lambda packet: packet["stream_index"])]

        for extension, codec in ("mp4", "aac"), ("mov", "pcm_s16le"), ("mkv", "flac"), ("webm",
                                                                                        "libopus"):
            with self.subTest(extension):
                source, output = f"in.{extension}", f"out.{extension}"
                ffmpeg(*tone("s=48000"), *PICTURE, "-map", 0, "-map", 1, "-map", 0, "-c:a", codec,
                       "-metadata:s:a:1", "language=eng", "-deadline", "realtime", source)
                self.assertEqual(self.convert(source, output), "")
                self.assertEqual([packet[1:] for packet in packets(output)],
                                 [packet[1:] for packet in packets(source)])
                self.assertEqual(tags(probe(output)["streams"][2])["language"], "eng")
                self.assertEqual(
                    *(float(probe(path, "-select_streams", "v")["streams"][0]["start_time"])
                      for path in (source, output)))

    def test_sound_that_does_not_fit_is_encoded_anew_and_stays_in_step(self):
        for source, codec, layout, output, made in [
                ("in.mp4", "aac", "s=44100:c=stereo", "out.webm", "opus"),
                ("in.mov", "pcm_s24le", "s=96000:c=4.0", "out.webm", "opus"),
                ("in.mkv", "pcm_u8", "s=22050", "out.mp4", "aac")]:
            with self.subTest(codec):
                ffmpeg(*PICTURE, *tone(layout), "-c:a", codec, source)
                self.assertIn(f"sound ({codec}), so it is encoded as {made}",
                              self.convert(source, output))
                self.assertEqual(*(probe(path)["streams"][1]["channels"]
                                   for path in (source, output)))
                heard = np.frombuffer(
                    ffmpeg("-i", output, "-af", "pan=mono|c0=c0", "-ar", 8000, "-f", "f32le", "-"),
                    "<f4")
                self.assertAlmostEqual(np.argmax(np.abs(heard) > 0.25) / 8000, 1, delta=0.01)
                self.assertAlmostEqual(len(heard) / 8000, 2, delta=0.05)
                self.assertEqual(np.abs(np.fft.rfft(heard[10000:14000])).argmax(), 500)

    def test_subtitles_reach_every_container(self):
        pathlib.Path("words.srt").write_text(WORDS)
        for source, codec in ("in.mp4", "mov_text"), ("in.mkv", "srt"):
            ffmpeg(*PICTURE, "-i", "words.srt", "-c:s", codec, source)
            for output in "out.mp4", "out.mov", "out.mkv", "out.webm":
                with self.subTest(source=source, output=output):
                    self.convert(source, output)
                    text = ffmpeg("-i", output, "-f", "srt", "-").decode()
                    self.assertRegex(
                        text, r"00,500 --> 00:00:01,200\s.*Café.*tea.*\s+2\s+00:00:01,500.*\s.*Bye")

    def test_date_place_title_and_chapters_come_through_unless_stripped(self):
        pathlib.Path("facts.txt").write_text(
            ";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/10\nSTART=0\nEND=20\ntitle=Pier\n")
        ffmpeg(*PICTURE, "-i", "facts.txt", "-map_chapters", 1,
               "-metadata", "creation_time=2024-05-06T07:08:09Z", "-metadata", "title=A <b> & 'c'",
               "-metadata", "location=-33.8568+151.2153/", "in.mov")
        for output in "out.mp4", "out.mov", "out.mkv", "out.webm", "out.jpg":
            with self.subTest(output):
                self.assertNotIn("stream", self.run_program("convert", "in.mov", output).stderr)
                facts = json.loads(self.run_program("info", output, "--json").stdout)
                self.assertEqual(facts["date"], "2024-05-06T07:08:09+00:00")
                np.testing.assert_allclose([facts["location"]["lat"], facts["location"]["lon"]],
                                           [-33.8568, 151.2153], atol=1e-4)
                if output != "out.jpg":
                    found = probe(output, "-show_chapters")
                    self.assertEqual(tags(found["format"])["title"], "A <b> & 'c'")
                    self.assertIn("+151.215", tags(found["format"])["location"])
                    self.assertEqual(tags(found["chapters"][0])["title"], "Pier")
                self.run_program("convert", "in.mov", output, "--strip")
                self.assertFalse(
                    {"date", "location"}
                    & set(json.loads(self.run_program("info", output, "--json").stdout)))

    def test_a_timecode_comes_through(self):
        ffmpeg(*PICTURE, "-r", 25, "-timecode", "01:02:03:04", "in.mov")
        for output in "out.mp4", "out.mov", "out.mkv":
            self.assertEqual(self.convert("in.mov", output), "")
            self.assertEqual(tags(probe(output)["streams"][0])["timecode"], "01:02:03:04")

    def test_a_phones_own_tags_come_through(self):
        place = "com.apple.quicktime.location.ISO6709"
        ffmpeg(*PICTURE, "-metadata", f"{place}=+48.8577+002.2950+035.000/", "-movflags",
               "use_metadata_tags", "in.mov")
        self.convert("in.mov", "out.mp4")
        found = tags(probe("out.mp4")["format"])
        self.assertEqual(found[place.lower()], "+48.8577+002.2950+035.000/")
        self.assertIn("+48.8577", found["location"])

    def test_what_cannot_be_kept_is_named(self):
        pathlib.Path("font.ttf").write_text("a font")
        ffmpeg(*PICTURE, *tone("s=8000"), "-map", 0, "-map", 0, "-map", 1, "-c:a", "flac",
               "-attach", "font.ttf", "-metadata:s:t", "mimetype=application/x-truetype-font",
               "in.mkv")
        said = self.convert("in.mkv", "out.mkv")
        self.assertRegex(said, r"^[^\n]*stream 1, second picture \(h264\), cannot be kept\n$")
        self.assertEqual(kinds("out.mkv"), ["h264", "flac", "ttf"])
        self.assertIn("stream 3, attachment", self.convert("in.mkv", "out.mp4"))
        self.assertEqual(kinds("out.mp4"), ["h264", "flac"])
        self.assertIn("sound (flac)", self.run_program("convert", "in.mkv", "out.y4m").stderr)

    def test_the_loss_of_an_ambisonic_marking_is_named(self):
        ffmpeg(*tone("c=4.0"), *PICTURE, "-map", 0, "-map", 1, "in.mp4")
        append_to_box(
            "in.mp4", [b"moov", b"trak", b"mdia", b"minf", b"stbl", b"stsd", b"mp4a"],
            box(b"SA3D",
                bytes.fromhex("0000 00000001 0000 00000004 00000000 00000001 00000002 00000003")))
        self.assertIn("ambisonic", self.convert("in.mp4", "out.mp4"))


if __name__ == "__main__":
    unittest.main()
