"""Measures quincunx against its peers, in one run, and prints a Markdown table.

Each file rows_NAME.py beside this one is a group, with a function `rows(setting)`.
"""
import argparse
import importlib
import pathlib
import subprocess
import sys
import tempfile

from measure import Setting

HERE = pathlib.Path(__file__).resolve().parent


def generate_photo(path: pathlib.Path) -> None:
    """An 8K equirect: the bundled sample, enlarged, with grain to give codecs a photo's work."""
    subprocess.run(
        ["ffmpeg", "-v", "error", "-i", str(HERE.parents[1] / "assets" / "sample.jpg"), "-vf",
         "scale=8192:4096,noise=c0s=7", "-pix_fmt", "yuvj420p", "-q:v", "4", str(path)], check=True)


def main() -> None:
    sys.dont_write_bytecode = True
    groups = sorted(path.stem.removeprefix("rows_") for path in HERE.glob("rows_*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=pathlib.Path, required=True)
    parser.add_argument("--file", type=pathlib.Path, help="an equirect JPEG (default: generated)")
    parser.add_argument("groups", nargs="*", help=f"any of {', '.join(groups)} (default: all)")
    arguments = parser.parse_args()
    if unknown := set(arguments.groups) - set(groups):
        parser.error(f"no such group: {', '.join(sorted(unknown))}")
    if arguments.file and not arguments.file.is_file():
        parser.error(f"no such file: {arguments.file}")

    with tempfile.TemporaryDirectory(prefix="quincunx-bench-") as folder:
        scratch = pathlib.Path(folder)
        photo = arguments.file or scratch / "generated.jpg"
        if not arguments.file:
            generate_photo(photo)
        setting = Setting(arguments.build.resolve(), photo.resolve(), scratch)
        print("| Job | Ours | Peer | Peer's | Ratio | Target |\n|---|---|---|---|---|---|")
        for group in arguments.groups or groups:
            for row in importlib.import_module(f"rows_{group}").rows(setting):
                print(row.markdown(), flush=True)


if __name__ == "__main__":
    main()
