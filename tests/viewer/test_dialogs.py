"""The desktop's file dialogs, played by stand-ins on a private bus and PATH; and the settings."""
import json
import os
import pathlib
import sys
import unittest

import viewing
from viewing import load, noise, save, save_flat

SIZE = "480x360"
RED, GREEN = (200, 0, 0), (0, 200, 0)
ODD_NAME = "-a $(touch b) <i>'é\"|%s\n.png"
BUS = """<busconfig><listen>unix:path={}</listen><policy context="default"><allow own="*"/>
<allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>"""


class Dialogs(viewing.WindowTest):
    def start_portal(self, *answers):
        """The bus knows of no service, and so starts none."""
        socket, self.calls = self.private / "bus", self.private / "calls"
        (self.private / "bus.conf").write_text(BUS.format(socket))
        self.viewer = self.start("dbus-daemon", "--nofork", "--print-address",
                                 f"--config-file={self.private}/bus.conf")
        self.until("the bus", lambda: "unix:" in self.said_so_far())
        self.environment["DBUS_SESSION_BUS_ADDRESS"] = f"unix:path={socket}"
        self.viewer = self.start(sys.executable, pathlib.Path(__file__).with_name("portal.py"),
                                 self.calls, *answers)
        self.until("the portal", self.calls.exists)

    def install_zenity(self, answer):
        """It logs its arguments, and prints the paths as zenity does."""
        self.calls = self.private / "calls"
        zenity = self.private / "bin" / "zenity"
        zenity.write_text(f"""#!{sys.executable}
import json, sys
with open({str(self.calls)!r}, "a") as file:
    print(json.dumps(sys.argv[1:]), file=file)
between = next((word[12:] for word in sys.argv if word.startswith("--separator=")), "|")
print(between.join({[str(self.folder / path) for path in answer]!r}))
""")
        zenity.chmod(0o755)

    def logged(self):
        return [json.loads(line) for line in self.calls.read_text().splitlines()]

    def test_the_portal_opens_saves_and_is_cancelled(self):
        save_flat(ODD_NAME, RED)
        pathlib.Path("old.png").write_text("the dialog has asked about this")
        self.start_portal("cancel", self.folder / ODD_NAME, self.folder / "old.png", "wait", "wait")
        self.open(size=SIZE)
        self.press("o")
        self.until("a call", self.logged)
        self.until_asleep()
        self.click("Open…")
        self.point(10, 10)
        self.until_shows(RED)
        self.press("c")
        self.click("Save as…")
        self.until("the outcome", lambda: "Saved" in self.said_so_far())
        self.assert_alike(load("old.png"), RED)
        self.press("O")
        self.until("a fourth call", lambda: len(self.logged()) == 4)
        self.click("Cancel")
        self.press("o")
        self.until("a dialog to quit under", lambda: len(self.logged()) == 5)
        here = f"{self.folder.resolve()}\0"
        self.assertEqual(self.logged()[1:4], [
            {"method": "OpenFile", "current_folder": here, "multiple": True},
            {"method": "SaveFile", "current_folder": here,
             "current_name": ODD_NAME.replace("%s", "").replace(".png", "-square.jpg")},
            {"method": "OpenFile", "current_folder": here, "directory": True}])

    def test_zenity_takes_over_from_a_portal_that_dies(self):
        save_flat(ODD_NAME, RED)
        save_flat("b.png", GREEN)
        self.start_portal("crash")
        self.install_zenity([ODD_NAME, "b.png"])
        self.open()
        self.press("o")
        self.until_shows(RED)
        self.press("n")
        self.until_shows(GREEN)
        self.assertEqual(self.title(), "b.png (2 of 2) - quincunx")
        self.assertEqual(self.logged()[0]["method"], "OpenFile")

    def test_a_name_reaches_zenity_as_it_is_and_the_source_is_safe(self):
        name = ODD_NAME.replace("%s", "")
        save(name, noise())
        before = pathlib.Path(name).read_bytes()
        self.install_zenity([name])
        self.open(f"./{name}", size=SIZE)
        self.until_shows(self.shot(f"./{name}", size=SIZE))
        self.press("c")
        self.click("Save as…")
        self.until("the outcome", lambda: "Not saved" in self.said_so_far())
        self.assertIn(f"--filename={self.folder.resolve()}/{name[:-4]}-square.jpg",
                      self.logged()[0])
        self.assertEqual(pathlib.Path(name).read_bytes(), before)

        # The dialog has not asked about the name with its extension, so that is not replaced.
        pathlib.Path("bare.jpg").write_text("mine")
        self.install_zenity(["bare"])
        self.press("c")
        self.click("Save as…")
        self.until("the outcome", lambda: "Saved" in self.said_so_far())
        self.assertEqual(sorted(os.listdir()), [name, "bare-2.jpg", "bare.jpg"])


class Settings(viewing.WindowTest):
    def test_the_size_and_choices_come_back_but_not_in_a_screenshot(self):
        save("in.png", noise())
        plain = self.shot("in.png")
        self.open("in.png")
        self.until_shows(plain)
        self.press("m", "g")
        self.xdo("windowsize", self.window, 400, 300)
        chosen = self.shot("in.png", "--mode", "planet", "--graticule", size="400x300")
        self.until_shows(chosen)
        self.quit()
        self.open("in.png", size=None, details=True)
        self.until_shows(chosen)
        self.quit()

        kept = self.settings.read_text()
        self.run_program("view", "in.png", "--screenshot", "shot.png", "--size", "480x270",
                         env=self.environment)
        self.assert_alike(load("shot.png"), plain, 0)
        self.open("in.png", "--mode", "globe", details=True)
        self.until_shows(self.shot("in.png", "--mode", "globe", "--graticule"))
        self.quit()
        self.assertEqual(self.settings.read_text(), kept)

    def test_a_damaged_file_is_ignored(self):
        save("in.png", noise())
        expected = self.shot("in.png", size="800x600")  # the default size, on this screen
        self.settings.parent.mkdir(parents=True)
        for text in '{"mode": "globe", "wid', json.dumps({
                "width": -5, "height": 1e99, "mode": "x" * 99, "graticule": "yes", "volume": [],
                "export_layout": "fisheye", "export_format": "fits"}):
            self.settings.write_text(text)
            self.open("in.png", size=None)
            self.until_shows(expected)
            self.press("c")
            self.find("Save as…")
            self.quit()
            self.assertIs(json.loads(self.settings.read_text())["details"], False)


if __name__ == "__main__":
    unittest.main()
