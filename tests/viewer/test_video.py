"""Video in a screenshot, and in the window through libmpv: frames, tags, pause and sound."""
import json
import pathlib
import subprocess
import unittest

import numpy as np

import videos
import viewing
import worlds
from viewing import alike, colours, load, middle, save


def ffmpeg(*arguments):
    subprocess.run(["ffmpeg", "-v", "error", "-nostdin", *map(str, arguments)], check=True)


def film(still, name):
    ffmpeg("-loop", 1, "-i", still, "-t", 1, "-r", 2, "-c:v", "png", name)


class Frames(viewing.ViewerTest):
    def test_a_frame_looks_like_the_still_that_it_was_made_from(self):
        save("equirect.png", viewing.noise())
        save("square.png", viewing.noise()[:, :64])
        for still in "equirect.png", "square.png":
            film(still, f"{still}.mov")
            turn = "--yaw", 180, "--pitch", -30
            self.assert_alike(self.shot(f"{still}.mov", *turn), self.shot(still, *turn), 2)

    def test_an_ordinary_mp4_seen_small(self):
        save("in.png", colours(1024))
        ffmpeg("-i", "in.png", "-pix_fmt", "yuv420p", "-qp", 0, "in.mp4")
        self.assert_alike(self.shot("in.mp4", "--mode", "globe", size="100x100"),
                          self.shot("in.png", "--mode", "globe", size="100x100"), 6)

    def test_bad_videos(self):
        save("wide.png", colours()[:100])
        film("wide.png", "wide.mov")
        pathlib.Path("cut.mov").write_bytes(pathlib.Path("wide.mov").read_bytes()[:300])
        ffmpeg("-f", "lavfi", "-i", "sine=d=0.2", "sound.mp4")
        for name, cause in ("cut.mov", "truncated"), ("sound.mp4", "play"):
            self.assert_refused(1, [name, cause], "view", name, "--screenshot", "out.png")
        self.assert_alike(middle(self.shot("wide.mov", "--from", "equirect")),
                          middle(self.shot("wide.png", "--from", "equirect")), 2)


class Playing(viewing.WindowTest):
    def setUp(self):
        super().setUp()
        # The only sound card is a file.
        (self.folder / "alsa.conf").write_text(
            'pcm.!default { type file; slave.pcm { type null }; format raw; '
            f'file "{self.folder}/heard.raw" }}')
        self.environment = {**self.environment, "ALSA_CONFIG_PATH": str(self.folder / "alsa.conf")}

    def frame(self):
        red, green, blue = middle(self.pixels())
        return red + 256 * (green // 64) if blue == 255 else -1

    def film_numbers(self):
        """Each frame's colour is its number, and there are four to a second."""
        ffmpeg("-f", "lavfi", "-i", "nullsrc=s=64x32:r=4:d=250,format=gbrp,"
               "geq=r='mod(N,256)':g='64*floor(N/256)+32':b=255", "-c:v", "png", "in.mov")

    def test_the_mouse_pauses_seeks_and_steps(self):
        self.film_numbers()
        self.open("in.mov", size="780x560")
        self.until("play", lambda: self.frame() > 0)
        self.click("Pause or play")
        self.until_asleep()
        self.click("Timeline")
        self.until("the middle", lambda: abs(self.frame() - 500) < 4)
        self.until_asleep()
        paused = self.frame()
        for button, step in ("Next frame", 1), ("Previous frame", 0), ("Previous frame", -1):
            self.click(button)
            self.until(button, lambda: self.frame() == paused + step)
            self.until_asleep()
        self.choose("Layout…", "Layout", "Flat photo", "Details")
        self.until_says("flat photo")
        self.until("the same frame", lambda: self.frame() == paused - 1)

    def test_the_volume_slider_is_heard_and_a_whole_video_is_exported(self):
        def loudness():
            heard = pathlib.Path("heard.raw")
            size = heard.stat().st_size // 4 * 4 if heard.exists() else 0
            return size > 8000 and np.fromfile(heard, "<i2", 4000, offset=size - 8000).max()

        ffmpeg("-f", "lavfi", "-i", "color=blue:s=64x32:d=2:r=5", "-f", "lavfi", "-i",
               "sine=f=1000:r=48000:d=2", "-c:a", "pcm_s16le", "in.mov")
        self.open("in.mov", size="780x560")
        self.until("sound", lambda: loudness() > 2000)
        self.click("Volume")
        # It goes as the cube. This card has already taken all the sound, until there is a seek.
        self.until("less sound", lambda: 200 < loudness() < 700 or self.click("Timeline"))
        self.choose("Pause or play", "Export…", "Format", "Matroska", "Save as…", "Save here")
        self.until("the video", pathlib.Path("in-square.mkv").exists)
        facts = json.loads(self.run_program("info", "in-square.mkv", "--json").stdout)
        self.assertEqual((facts["layout"], facts["frames"]), ("quincunx", 10))

    def test_play_pause_seek_and_save(self):
        frame = self.frame
        self.film_numbers()
        self.open("in.mov")
        self.until("play", lambda: frame() > 0)
        self.press("space")
        self.until_asleep()
        paused = frame()
        self.press("l")
        self.until("a seek ahead", lambda: frame() == paused + 20)
        self.press("j")
        self.until("a seek back", lambda: frame() == paused)
        colour = middle(self.pixels())
        self.press("x")
        self.until("the square", pathlib.Path("in-square.png").exists)
        self.assert_alike(load("in-square.png"), colour)
        self.press("space")
        self.until("play again", lambda: frame() > paused)

    def test_the_window_shows_what_the_tags_say(self):
        """Each file is the same scene, and is shown as its screenshot is, and as the still is."""
        def clip(pixels, name, *options):
            save("frame.png", pixels)
            return videos.film("frame.png", name, *options)

        scene = colours()
        save("still.png", scene)
        self.run_program("convert", clip(scene, "plain.mp4"), "square.mp4")
        names = ["square.mp4", clip(scene, "wide.mp4", "-vf", "scale=192:128,setsar=4/3"),
                 videos.tag_v2(clip(np.vstack([scene, 0 * scene]), "stereo.mp4"), stereo=1),
                 videos.tag_v2(clip(np.roll(scene, -32, 1), "posed.mp4"), pose=(45, 0, 0))]
        names += [clip(worlds.v360(scene, "e:c6x1:out_forder=frblud", 576, 96), "strip.mp4"),
                  clip(worlds.as_bytes(worlds.two_lenses(scene, 192, 190)), "lenses.mp4")]
        names += [videos.set_matrix(clip(stored, f"turned{i}.mp4"), *matrix)
                  for i, (stored, matrix) in enumerate(videos.turned_copies(scene))]
        expected = self.shot("still.png", "--yaw", 30)
        viewing.save_flat("between.png", (9, 9, 9))
        self.open(*[path for name in names for path in (name, "between.png")], "--yaw", 30)
        for name in names:
            self.assert_alike(self.shot(name, "--yaw", 30), expected, 7)
            self.until_shows(expected, 7)
            self.press("n")
            self.until_shows(9)
            self.press("n")

    def test_a_video_above_the_texture_limit_keeps_its_colour(self):
        for name, width in ("narrow.mkv", 512), ("wide.mkv", 16400):
            ffmpeg("-f", "lavfi", "-i", f"color=0x1dbc3b:s={width}x64:d=0.1", "-c:v", "ffv1", name)
            self.assert_alike(self.shot(name, "--from", "equirect"), (29, 188, 59), 2)
        self.open("wide.mkv", "--from", "equirect")
        self.until_shows((29, 188, 59), 2)

    def test_sound_plays_and_the_player_is_loaded_only_for_video(self):
        def has_player():
            return "libmpv" in pathlib.Path(f"/proc/{self.viewer.pid}/maps").read_text()

        viewing.save_flat("a.png", (200, 0, 0))
        ffmpeg("-f", "lavfi", "-i", "color=blue:s=64x32:d=2", "-f", "lavfi", "-i",
               "sine=f=1000:r=48000:d=2", "-c:v", "png", "-c:a", "pcm_s16le", "b.mov")
        self.open("a.png")
        self.until_shows((200, 0, 0))
        self.assertFalse(has_player())
        self.press("n")
        heard = pathlib.Path("heard.raw")
        self.until("sound", lambda: heard.exists() and heard.stat().st_size > 100000)
        self.until("a frame", lambda: alike(middle(self.pixels()), (0, 0, 255), 3))
        self.assertTrue(has_player())
        self.press("p")
        self.until_shows((200, 0, 0))
        spectrum = np.abs(np.fft.rfft(np.fromfile(heard, "<i2", 48000)))
        self.assertIn(spectrum.argmax(), (500, 1000))  # in two channels, or in one


if __name__ == "__main__":
    unittest.main()
