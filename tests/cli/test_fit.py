"""convert --fit, read back by a bilinear filter that is written here."""
import json
import unittest

import numpy as np

import harness
from scene import compass, equirect_directions, ffmpeg, load, save, save_radiance
from textures import stored_levels


def waves(pace):
    """A grey equirect with like detail everywhere, of about that many radians to a radian."""
    random = np.random.default_rng(1).normal(0, pace, (3, 30))
    return 128 + 6 * np.sin(equirect_directions(256) @ random + np.arange(30)).sum(-1)


def tiled(square):
    """With one more texel all round, as the edges fold."""
    wide = np.hstack([square[::-1, :1], square, square[::-1, -1:]])
    return np.vstack([wide[:1, ::-1], wide, wide[-1:, ::-1]])


def shown(square, side):
    """What a bilinear reader shows at the centres of a finer square."""
    at = (np.arange(side) + 0.5) * len(square) / side + 0.5
    weights = np.maximum(1 - abs(at[:, None] - np.arange(len(square) + 2)), 0)
    return weights @ tiled(square) @ weights.T


def gain(truth, plain, fitted, where=np.s_[:]):
    errors = [np.mean((shown(each, len(truth)) - truth)[where] ** 2) for each in (plain, fitted)]
    return 10 * np.log10(errors[0] / errors[1])


def to_light(values):
    values = values / 255
    return np.where(values < 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)


class Fit(harness.ProgramTest):
    def setUp(self):
        super().setUp()
        self.scene = waves(25)
        save(self.scene.round().astype(np.uint8), "in.png")

    def square(self, source, *flags):
        self.run_program("convert", source, "out.png", "--from", "equirect", *flags)
        return load("out.png")

    def test_it_gains_at_the_edges_as_in_the_middle(self):
        save((self.scene * 257).astype(np.uint16), "deep.png")
        edges = np.ones((576, 576), bool)
        edges[4:-4, 4:-4] = False
        for source in "in.png", "deep.png":
            truth = self.square(source, "--size", 576)
            pair = [self.square(source, "--size", 144, *flags) for flags in ([], ["--fit=linear"])]
            self.assertGreater(gain(truth, *pair), 2)
            self.assertGreater(gain(truth, *pair, edges), 2)

    def test_every_frame_of_a_video(self):
        ffmpeg("-loop", 1, "-i", "in.png", "-frames", 2, "-pix_fmt", "yuv420p", "in.y4m")

        def last_luma(side, *flags):
            self.run_program("convert", "in.y4m", "out.y4m", "--size", side, *flags)
            data = ffmpeg("-i", "out.y4m", "-f", "rawvideo", "-")
            return np.frombuffer(data, np.uint8).reshape(2, -1, side)[1, :side].astype(float)
        self.assertGreater(gain(last_luma(576), last_luma(144), last_luma(144, "--fit=linear")), 2)

    def test_every_mip_of_a_texture(self):
        """Each is given a picture whose detail it can just hold."""
        def levels(*flags):
            self.run_program("convert", "in.png", "out.ktx2", "--from=equirect", "--size=144",
                             *flags)
            return [to_light(level[0, :, :, 1]) for level in stored_levels("out.ktx2")]
        for level in range(4):
            save(waves(25 / 2 ** level).round().astype(np.uint8), "in.png")
            truth = to_light(self.square("in.png", "--size", 576))
            fitted = levels("--fit=linear")
            self.assertGreater(gain(truth, levels()[level], fitted[level]), 2, level)
            self.assertAlmostEqual(fitted[-1].item() / truth.mean(), 1, delta=0.01)

    def test_mips_draw_no_black_ring_round_a_lamp(self):
        room = np.full((256, 256), 80, np.uint8)
        room[100:108, 60:68] = 255
        self.run_program("convert", save(room, "room.png"), "out.ktx2", "--from=quincunx",
                         "--to=quincunx", "--fit=linear")
        for level in stored_levels("out.ktx2")[2:]:
            self.assertGreater(level[..., :3].min(), 60)

    def test_a_square_is_fitted_at_its_own_size(self):
        plain = self.square("in.png", "--size", 144)
        self.run_program("convert", "out.png", "again.png", "--to=quincunx", "--fit=linear")
        self.assertGreater(gain(self.square("in.png", "--size", 576), plain, load("again.png")), 2)

    @harness.needs_real_data
    def test_a_real_photo_on_a_turned_grid(self):
        photo = harness.REAL_DATA / "photos" / "jfk.jpg"
        scores = []
        for flags in [], ["--fit=linear"]:
            self.run_program("convert", photo, "out.png", *flags)
            scores.append(json.loads(self.run_program(
                "compare", photo, "out.png", "--turned", "--filter=linear", "--json").stdout))
        self.assertGreater(scores[1]["ws_psnr_luma"] - scores[0]["ws_psnr_luma"], 2)

    def test_refusals_and_notices(self):
        save_radiance(compass() + 1.0, "sky.hdr")
        fit = "--fit=linear"
        self.assert_refused(1, ["sky.hdr", "sun", "--fit"], "convert", "sky.hdr", "out.exr", fit)
        for words, flag in [(["square"], "--to=eac"), (["--filter"], "--filter=area"),
                            (["lanczos"], "--fit=nearest")]:
            self.assert_refused(2, ["--fit", *words], "convert", "in.png", "out.png", fit, flag)
        for output, flag, words in [("out.png", "--backend=gpu", "the CPU converts it"),
                                    ("out.ktx2", "--border=1", "only the first level")]:
            self.assertIn(words, self.run_program("convert", "in.png", output, fit, flag).stderr)


if __name__ == "__main__":
    unittest.main()
