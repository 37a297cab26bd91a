"""The npm package: its WebAssembly against the native library, and a sky against three's PMREM."""
import json
import pathlib
import statistics
import subprocess
from typing import Any, Iterator

from measure import Command, Row, Setting
from timings import read_timings

ROOT = pathlib.Path(__file__).resolve().parents[2]
BALLS = [{"kind": "metal", "roughness": 0.5}]


def run(setting: Setting, command: Command) -> str:
    return subprocess.run([str(word) for word in command], cwd=setting.scratch, check=True,
                          stdout=subprocess.PIPE, text=True, timeout=900).stdout


def first_frame(setting: Setting, backend: str, shot: dict[str, Any]) -> tuple[float, float]:
    """Milliseconds from asking for a sky to its lit pixels, in a new browser; and texture MB."""
    (setting.scratch / "shots.json").write_text(json.dumps({"shot": {**shot, "balls": BALLS}}))
    command: Command = ["node", ROOT / "tests/integrations/draw_shots.js", "three", backend]
    runs = [json.loads(run(setting, command))["shot"] for _ in range(3)]
    return statistics.median(each["milliseconds"] for each in runs), runs[0]["bytes"] / 1e6


def rows(setting: Setting) -> Iterator[Row]:
    (setting.scratch / "node_modules").mkdir(exist_ok=True)
    for target in (setting.build / "npm" / "package", ROOT / "node_modules" / "three"):
        name = "three" if target.name == "three" else "quincunx"
        run(setting, ["cp", "-r", target, f"node_modules/{name}"])

    instruction_set, native = read_timings(setting, "bench_library")
    wasm = json.loads(run(setting, ["node", ROOT / "tests/bench/wasm_library.js",
                                    setting.build / "npm/package/src/index.js"]))
    for key, job in [("resample", "4096 x 2048 RGBA to a square, Lanczos"),
                     ("bake", "a 1024 x 512 sky baked at 512")]:
        yield Row(f"WebAssembly in Node: {job}", f"native, {instruction_set}, one thread",
                  wasm[key], native[key], "s")

    run(setting, [setting.program, "convert", setting.photo, "sky.hdr", "--to", "equirect",
                  "--size", "1024x512"])
    run(setting, [setting.program, "bake", "sky.hdr", "sky.ktx2"])
    for backend in ("webgl", "webgpu"):
        own_time, own_size = first_frame(setting, backend, {"sky": "sky.hdr", "own": True})
        for sky, job in [("sky.ktx2", "a baked KTX2"), ("sky.hdr", "an HDR, baked on the spot")]:
            time, size = first_frame(setting, backend, {"sky": sky})
            yield Row(f"three.js {backend} on SwiftShader, first frame: {job}",
                      "HDRLoader and PMREM", time, own_time, "ms", at_least=0)
    yield Row("The textures that it then holds", "HDRLoader and PMREM", size, own_size, "MB",
              at_least=0)
