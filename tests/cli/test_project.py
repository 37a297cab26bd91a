"""project: its numbers, and the lists that it reads."""
import unittest

import numpy as np

import harness

POINTS = "-63.4202 -44.2909\n54.5 8\n"


class Project(harness.ProgramTest):
    def numbers(self, *arguments, stdin=b""):
        lines = self.run_program("project", *arguments, stdin=stdin).stdout.splitlines()
        return np.array([line.split() for line in lines], float)

    def test_reference_points_both_ways(self):
        for name, tolerance in [("quincunx", 1e-12), ("collignon", 1e-12), ("gringorten", 1e-5)]:
            path = harness.SOURCE / f"tests/data/{name}.csv"
            table = np.loadtxt(path, delimiter=",", skiprows=1)
            self.assertLess(np.abs(self.numbers(path, "--projection", name) - table[:, 2:]).max(),
                            tolerance)
            error = np.radians(self.numbers(path, "--inverse", "--projection", name) - table[:, :2])
            error[:, 0] *= np.cos(np.radians(table[:, 1]))
            self.assertLess(np.abs(error).max(), 3 * tolerance)

    def test_landmarks_print_plainly(self):
        result = self.run_program("project", stdin=b"0 0\n90 0\n180 0\n-90 0\n77 90\n450 -0\n")
        self.assertEqual(result.stdout, b"0 -1\n1 0\n0 1\n-1 0\n0 0\n1 0\n")
        result = self.run_program("project", "--inverse", "-", stdin=b"0 -1\n1 0\n0 0\n1 1")
        self.assertEqual(result.stdout, b"0 0\n90 0\n0 90\n0 -90\n")

    def test_lists_as_people_and_spreadsheets_save_them(self):
        expected = self.run_program("project", stdin=POINTS.encode()).stdout
        self.assertEqual(len(expected.splitlines()), 2)
        texts = [
            "-63.4202,-44.2909\r\n54.5,8\r\n", "-63.4202, -44.2909\r54.5 ,\t+8",
            "  -63.4202\t-44.2909\t\n\n \n5.45e1   8.0  \n", "-63,4202;-44,2909\n54,5;8;;\n;;\n",
            "-63,4202\t-44,2909\n54,5\t8\n", "-63,4202 -44,2909\n54,5 8\n",
            '"-63,4202","-44,2909"\n"54,5","8"\n',
            "\u221263.4202\u00b0 \u221244.2909\u00b0\n54.5\u00a08\n",
            '# a "comment\nlon lat\n' + POINTS,
            "sep=;\nMy places\n\nLon;Lat\n" + POINTS.replace(" ", ";"),
            'Name,Latitude (deg),Longitude (deg),Note\n'
            '"Caf\u00e9, ""A""\nBar",-44.2909,-63.4202,5\" tall\n'
            "Z\u00fcrich,8,54.5\n",
            ",X,Y\n0,-63.4202,-44.2909\n1,54.5,8\n"]
        for text in texts:
            for encoding in ["utf-8", "utf-8-sig", "utf-16", "cp1252"]:
                with self.subTest(text=text, encoding=encoding):
                    data = text.replace("\u2212", "-" if encoding == "cp1252" else "\u2212")
                    result = self.run_program("project", stdin=data.encode(encoding))
                    self.assertEqual(result.stdout, expected)

    def test_utf_16_in_either_order_with_or_without_its_mark(self):
        expected = self.run_program("project", stdin=POINTS.encode()).stdout
        for data in [POINTS.encode("utf-16-le"), POINTS.encode("utf-16-be"),
                     b"\xfe\xff" + POINTS.encode("utf-16-be")]:
            self.assertEqual(self.run_program("project", stdin=data).stdout, expected)

    def test_a_bad_line_is_named_with_its_cause(self):
        for text, words in [
                (b"1 2\n3\n", ["line 2", "latitude is missing"]),
                (b"1 2\r\n\r\n3 x\r\n", ["line 3", "'x'"]), (b"10 95\n", ["line 1", "-90 to 90"]),
                (b"1,5,2,5\n", ["line 1", "4 values"]), (b"1 2 3\n", ["3 values"]),
                (b"1,2\n#N/A,5\n", ["line 2", "#N/A"]), (b"1;2\n#DIV/0!;#DIV/0!\n", ["#DIV/0!"]),
                (b"1 nan\n", ["'nan'"]), (b"1 1e999\n", ["1e999"]), (b"1 0x10\n", ["0x10"]),
                (b"abc def\n", ["line 1", "header"]), (b"1O 2\n3 4\n", ["line 1", "header"]),
                (b"1 2\nlon lat\n", ["line 2", "'lon'"]),
                (b"lon,lat\n,5\n", ["longitude is missing"]),
                (b'1 2\n"3 4\n', ["line 2", "quote"]), (b"PK\x03\x04", ["CSV"]),
                (b"1" * 20000, ["line 1", "longer"])]:
            with self.subTest(text[:20]):
                self.assert_refused(1, ["standard input", *words], "project", stdin=text)
        self.assert_refused(1, ["-1 to 1"], "project", "--inverse", stdin=b"1.5 0\n")
        self.assert_refused(1, ["missing.csv"], "project", "missing.csv")
        self.assert_refused(1, ["directory"], "project", ".")
        self.assert_refused(2, ["collignon"], "project", "--projection", "peirce")

    def test_an_empty_list_is_an_empty_answer(self):
        self.assertEqual(self.run_program("project").stdout, b"")


if __name__ == "__main__":
    unittest.main()
