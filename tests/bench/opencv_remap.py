"""Prints the seconds that OpenCV takes to read an equirect, remap it to our square, and write it.

Usage: opencv_remap.py LIBQUINCUNX IN SIDE OUT. Starting Python and making the maps are not counted,
and the maps are in OpenCV's fast fixed-point form.
"""
import ctypes
import statistics
import sys
import time

import cv2
import numpy as np


def main(library: str, source: str, side: int, output: str) -> None:
    height, width = cv2.imread(source).shape[:2]
    steps = (np.arange(side, dtype=np.float32) + 0.5) / np.float32(side)
    uvs = np.ascontiguousarray(np.stack(np.meshgrid(steps, steps), -1))
    dirs = np.empty((side, side, 3), np.float32)
    ctypes.CDLL(library).qx_uv_to_dir_batchf(
        ctypes.c_void_p(uvs.ctypes.data), ctypes.c_void_p(dirs.ctypes.data),
        ctypes.c_size_t(side * side))
    x = (np.arctan2(dirs[..., 0], -dirs[..., 2]) / (2 * np.pi) + 0.5) * width - 0.5
    y = np.arccos(dirs[..., 1].clip(-1, 1)) / np.pi * height - 0.5
    maps = cv2.convertMaps(x.astype(np.float32), y.astype(np.float32), cv2.CV_16SC2)

    times = []
    for _ in range(7):
        start = time.perf_counter()
        square = cv2.remap(cv2.imread(source), *maps, cv2.INTER_CUBIC, borderMode=cv2.BORDER_WRAP)
        cv2.imwrite(output, square, [cv2.IMWRITE_JPEG_QUALITY, 90])
        times.append(time.perf_counter() - start)
    print(statistics.median(times))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]), sys.argv[4])
