"""Installs the npm tarball outside the checkout, and holds it to the native library in Node."""
import ctypes
import gzip
import json
import shutil
import unittest

import numpy

import harness
import pictures
import scene
from outside import (HERE, LAYOUTS, MODULES, TYPES, NativeImage, install_package, save_light,
                     store_turned, sunny_sky, tool)

FILTERS = ["default", "nearest", "linear", "cubic", "lanczos", "area"]


class Options(ctypes.Structure):
    _fields_ = [("size", ctypes.c_size_t), ("angles", ctypes.c_double * 4),
                ("choices", ctypes.c_int * 6)]


class PackageTest(harness.ProgramTest):
    def setUp(self):
        super().setUp()
        install_package()
        shutil.copy(HERE / "in_node.js", ".")

    def node(self, body, given=None):
        (self.folder / "job.js").write_text(
            f"const given = {json.dumps(given)};\n"
            f"export default async ({{ qx, files, fs }}) => {{{body}}}")
        return json.loads(tool("node", "in_node.js"))

    def test_it_is_small_and_runs_nothing_at_install(self):
        package = self.folder / "node_modules" / "quincunx"
        manifest = json.loads((package / "package.json").read_text())
        self.assertEqual({"scripts", "dependencies"} & manifest.keys(), set())
        self.assertIn(manifest["version"], self.run_program("--version").stdout.decode())
        wasm = (harness.BUILD / "npm" / "wasm" / "quincunx.wasm").read_bytes()
        print(f"\nWebAssembly: {len(wasm)} bytes, {len(gzip.compress(wasm))} under gzip")
        self.assertLess(len(wasm), 400_000)
        for name in ("quincunx.glsl", "quincunx_lighting.wgsl", "quincunx.gdshaderinc"):
            text = self.node("""const { createRequire } = await import("node:module");
                return fs.readFileSync(createRequire(import.meta.url).resolve(given), "utf8")""",
                             f"quincunx/shaders/{name}")
            self.assertEqual(text, (harness.SOURCE / "shaders" / name).read_text())
        self.assertEqual(self.node('return Object.keys(await import("quincunx/viewer"))'),
                         ["QuincunxViewer"])

    def test_its_types_accept_right_use_and_refuse_wrong(self):
        for name in ("three", "@types", "@babylonjs"):
            (self.folder / "node_modules" / name).symlink_to(MODULES / name)
        (self.folder / "user.ts").write_text("""
            import { load } from "quincunx";
            import { readPanorama } from "quincunx/files";
            import { QuincunxViewer } from "quincunx/viewer";
            import { setSky } from "quincunx/three";
            import { loadSky } from "quincunx/babylon";
            const qx = await load();
            const data = new Float32Array(6);
            const out: Float32Array = qx.resample({ data, width: 2, height: 1, layout: "equirect" },
                                                  { layout: "quincunx", width: 8 }).data;
            const yaw: number = new QuincunxViewer().view.yaw + qx.dirToUv([0, 1, 0])[0];
            // @ts-expect-error
            qx.bake((await readPanorama("a.hdr")).image, { sun: "remove" });
            // @ts-expect-error
            await setSky("a.hdr");
            // @ts-expect-error
            await loadSky(3);""")
        tool(MODULES / ".bin" / "tsc", "--noEmit", "--strict", "--skipLibCheck", "--types", "node",
             "--target", "es2022", "--module", "nodenext", "user.ts")

    def test_the_maps_give_the_papers_points(self):
        lon, lat, x, y = numpy.loadtxt(harness.SOURCE / "tests" / "data" / "quincunx.csv",
                                       delimiter=",", skiprows=1).T
        lon, lat = numpy.radians([lon, lat])
        dirs = numpy.stack([numpy.cos(lat) * numpy.sin(lon), numpy.sin(lat),
                            -numpy.cos(lat) * numpy.cos(lon)], -1)
        uvs = numpy.stack([(1 + x) / 2, (1 - y) / 2], -1)
        inside = abs(uvs - 0.5).max(1) < 0.5 - 1e-9  # an edge's direction has two points
        forward, inverse = self.node("return [given[0].map((each) => qx.dirToUv(each)),"
                                     "qx.uvToDir(given[1].flat())]", [dirs.tolist(), uvs.tolist()])
        numpy.testing.assert_allclose(numpy.array(forward)[inside], uvs[inside], atol=1e-12)
        numpy.testing.assert_allclose(inverse, dirs.ravel(), atol=1e-12)

    def test_resampling_agrees_with_the_native_library(self):
        """It may fuse multiplies and adds, so whole numbers can be a step apart."""
        native = ctypes.CDLL(harness.BUILD / "libquincunx.so")
        random, jobs, expected = numpy.random.default_rng(1), [], []
        for index, (layout, (width, height)) in enumerate(2 * list(LAYOUTS.items())):
            kind, dtype = list(TYPES.items())[index % 3]
            white = 1 if kind == "Float32Array" else numpy.iinfo(dtype).max
            source = (white * random.uniform(0.2, 1, (32, 64, 1 + index % 4))).astype(dtype)
            target = numpy.zeros((height, width, source.shape[2]), dtype)
            fit = 2 + index // 6 % 3 if index % 6 == 3 else 0
            options = Options(ctypes.sizeof(Options), (10, 20, 30, 100),
                              (index % 6, index // 14, 0, 0, fit))
            self.assertEqual(native.qx_resample(*map(ctypes.byref, (
                NativeImage(source, "equirect"), NativeImage(target, layout), options))), 0)
            expected.append((target.ravel(), 1e-5 if white == 1 else 1))
            jobs.append([kind, source.ravel().tolist(),
                         dict(layout=layout, width=width, height=height),
                         dict(yaw=10, pitch=20, roll=30, fov=100, filter=FILTERS[index % 6],
                              linearLight=index >= 14, fit=FILTERS[fit])])
        results = self.node("""return given.map(([kind, values, ...rest]) => [...qx.resample(
            { data: globalThis[kind].from(values), width: 64, height: 32, layout: "equirect" },
            ...rest).data])""", jobs)
        for result, (wanted, tolerance) in zip(results, expected, strict=True):
            numpy.testing.assert_allclose(result, wanted, rtol=0, atol=tolerance)

    def test_its_baked_file_is_the_programs(self):
        save_light(sunny_sky(), "sky.hdr")
        for sun in ("keep", "extract"):
            self.node("""const { image } = await files.readPanorama(fs.readFileSync("sky.hdr"));
                const square = qx.resample(image, { layout: "quincunx", width: 512 });
                const file = files.writeBaked(qx.bake(square, { size: 64, sun: given }));
                fs.writeFileSync("ours.ktx2", new Uint8Array(await file.arrayBuffer()))""", sun)
            self.run_program("bake", "sky.hdr", "native.ktx2", "--size", 64, "--sun", sun)
            ours, native = (json.loads(self.run_program("info", "--json", name).stdout)
                            for name in ("ours.ktx2", "native.ktx2"))
            for key in ("layout", "levels", "encoding", "roughness"):
                self.assertEqual(ours[key], native[key])
            numpy.testing.assert_allclose(ours["sh"], native["sh"], rtol=1e-3, atol=1e-2)
            self.assertEqual(bool(ours.get("sun")), sun == "extract")
            for key, value in (native.get("sun") or {}).items():
                numpy.testing.assert_allclose(ours["sun"][key], value, rtol=1e-3)
            for level in (0, 1, 2):
                levels = []
                for name in ("ours", "native"):
                    self.run_program("convert", f"{name}.ktx2", "level.hdr", "--to", "quincunx",
                                     "--level", level)
                    levels.append(scene.load_radiance("level.hdr"))
                steps = abs(levels[0] - levels[1]) / levels[1].max(-1, keepdims=True)
                self.assertLess(steps.max(), 2 / 128)

    def test_it_reads_and_writes_what_the_program_does(self):
        save_light(sunny_sky(), "sky.hdr")
        self.run_program("convert", "sky.hdr", "square.hdr", "--size", 64)
        self.run_program("convert", "sky.hdr", "bordered.hdr", "--size", 64, "--border", 3)
        names = ["square.hdr", "bordered.hdr"]
        for encoding in ("half", "float", "rgb9e5"):
            names.append(f"{encoding}.ktx2")
            self.run_program("convert", "sky.hdr", names[-1], "--size", 64, "--encoding", encoding)
        self.node("""for (const name of given) {
            const { image } = await files.readPanorama(fs.readFileSync(name));
            const file = await files.writeSquare(image);
            fs.writeFileSync(`${name}.hdr`, new Uint8Array(await file.arrayBuffer())); }""", names)
        expected = scene.load_radiance("square.hdr")
        for name in names:
            steps = abs(scene.load_radiance(f"{name}.hdr") - expected) / expected.max(-1)[..., None]
            self.assertLess(steps.max(), 1.01 / 128, name)
        self.assertEqual(self.run_program("info", "square.hdr.hdr").stderr, "")
        store_turned(self, "sky.hdr", "turned.hdr")
        turn = self.node('return (await files.readPanorama(fs.readFileSync("turned.hdr"))).turn')
        self.assertEqual(turn, {"yaw": 50, "pitch": 25, "roll": -70})

    def test_guesses_get_a_notice(self):
        square = save_light(numpy.ones((8, 8, 3)), "untagged.hdr")
        primaries = {"none.hdr": b"0 0 0 0 0 0 0 0", "p3.hdr": b".68 .32 .265 .69 .15 .06 .31 .33"}
        for name, values in primaries.items():
            tags = b"Layout=quincunx\nPRIMARIES=%s\nFORMAT" % values
            pictures.write(name, pictures.read(square).replace(b"FORMAT", tags))
        notices = self.node("""const notices = [];
            for (const name of given) {
              await files.readPanorama(new File([fs.readFileSync(name)], name),
                                       (notice) => notices.push(notice)); }
            return notices""", [square, *primaries])
        self.assertRegex("|".join(notices), "^untagged.hdr has no tags[^|]*.p3.hdr .* primaries")

    def test_wrong_calls_and_files_say_what_to_do(self):
        save_light(sunny_sky(64), "sky.hdr")
        self.run_program("convert", "sky.hdr", "rival.hdr", "--to", "collignon")
        self.run_program("bake", "sky.hdr", "cube.ktx2", "--to", "cube", "--size", 16)
        self.run_program("bake", "sky.hdr", "blocks.ktx2", "--size", 32, "--encoding", "bc6h")
        self.run_program("bake", "sky.hdr", "baked.ktx2", "--size", 32)
        sky = '{ data: new Float32Array(24), width: 4, height: 2, layout: "equirect" }'
        read = "files.readPanorama(fs.readFileSync('%s')%s)"
        calls = {
            "qx.dirToUv([1, 2])": "3 finite numbers", "qx.uvToDir([NaN, 0])": "2 finite numbers",
            f"qx.resample({sky}, {{ layout: 'square', width: 8 }})": "one of quincunx, equirect",
            f"qx.resample({sky}, {{ layout: 'cube-3x2', width: 8 }})": "8 x 8 cube-3x2",
            f"qx.resample({sky}, {{ layout: 'quincunx', width: 1e5 }})": "out of memory",
            f"qx.resample({sky}, {{ layout: 'quincunx' }})": "whole numbers",
            f"qx.bake({{ ...{sky}, width: 5 }})": "24 samples are not 5 x 2",
            f"qx.bake({{ ...{sky}, data: [] }})": "Float32Array",
            f"qx.bake({sky}, {{ size: 100 }})": "power of two",
            "files.readPanorama({ isTexture: true })": "not a texture",
            read % ("rival.hdr", ""): "collignon.*quincunx convert",
            read % ("cube.ktx2", ""): "cube map.*quincunx bake",
            read % ("blocks.ktx2", ""): "BC6H.*quincunx bake",
            read % ("baked.ktx2", ".subarray(0, 3000)"): "cut short",
            read % ("sky.hdr", ".subarray(0, 3000)"): "cut short"}
        tries = ",".join(f"async () => {call}" for call in calls)
        messages = self.node(f"return Promise.all([{tries}].map((call) => "
                             "call().then(() => 'no error', (error) => error.message)))")
        for message, pattern in zip(messages, calls.values(), strict=True):
            self.assertRegex(message, pattern)


if __name__ == "__main__":
    unittest.main()
