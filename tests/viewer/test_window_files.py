"""The real window and its files: lists, drops, reloading, faults and saving."""
import contextlib
import json
import os
import pathlib
import shutil
import subprocess
import unittest

import numpy as np
import Xlib.display
import Xlib.protocol.event
import Xlib.X
import Xlib.Xatom

import gain_maps
import viewing
from viewing import alike, colours, load, noise, save, save_flat

RED, GREEN, BLUE = (200, 0, 0), (0, 200, 0), (0, 0, 200)


class Files(viewing.WindowTest):
    def until_message(self):
        """Light text in the middle of an empty window."""
        self.until("a message", lambda: self.pixels()[100:170].max() > 200 and
                   alike(self.pixels()[:40, -40:], (41, 43, 48)))

    def drop(self, *paths):
        """Plays a file manager's part in the XDND protocol."""
        with contextlib.closing(Xlib.display.Display(self.screen.name)) as display:
            atom, events = display.intern_atom, Xlib.protocol.event
            source = display.screen().root.create_window(0, 0, 1, 1, 0, Xlib.X.CopyFromParent)
            source.set_selection_owner(atom("XdndSelection"), Xlib.X.CurrentTime)
            target = display.create_resource_object("window", int(self.window))
            for name, data in (("XdndEnter", [5 << 24, atom("text/uri-list"), 0, 0]),
                               ("XdndPosition", [0, 50 << 16 | 50, 0, atom("XdndActionCopy")]),
                               ("XdndDrop", [0, 0, 0, 0])):
                target.send_event(events.ClientMessage(
                    window=target, client_type=atom(name), data=(32, [source.id, *data])))
            display.flush()
            request = self.until("a request for the list", lambda: display.pending_events() and (
                event := display.next_event()).type == Xlib.X.SelectionRequest and event)
            text = "".join(f"{(self.folder / path).as_uri()}\r\n" for path in paths)
            request.requestor.change_property(request.property, request.target, 8, text.encode())
            request.requestor.send_event(events.SelectionNotify(
                time=request.time, requestor=request.requestor, selection=request.selection,
                target=request.target, property=request.property))
            self.until("the drop's end", lambda: display.pending_events() and getattr(
                display.next_event(), "client_type", 0) == atom("XdndFinished"))

    def test_a_folder_goes_round_in_natural_order_and_past_a_bad_file(self):
        os.mkdir("trip")
        save_flat("trip/2.png", RED)
        pathlib.Path("trip/9.jpg").write_text("this is no picture")
        save_flat("trip/10 café %d.png", GREEN)
        pathlib.Path("trip/notes.txt").touch()
        self.open("trip")
        self.until_shows(RED)
        self.assertEqual(self.title(), "2.png (1 of 3) - quincunx")
        self.press("n")
        self.until_message()
        self.assertIn("trip/9.jpg", self.said_so_far())
        self.press("Next")
        self.until_shows(GREEN)
        self.assertEqual(self.title(), "10 café %d.png (3 of 3) - quincunx")
        self.press("n")
        self.until_shows(RED)
        self.press("p")
        self.until_shows(GREEN)

    def test_a_lone_file_brings_its_neighbours_and_several_do_not(self):
        for name, colour in ("a.png", RED), ("b.png", GREEN), ("c.png", BLUE):
            save_flat(name, colour)
        self.open("b.png")
        self.until_shows(GREEN)
        self.press("n")
        self.until_shows(BLUE)
        self.drop("a.png", "c.png")
        self.until_shows(RED)
        self.press(*["n"] * 21)
        self.until_asleep()
        self.until_shows(BLUE)
        self.assertEqual(self.title(), "c.png (2 of 2) - quincunx")

    def test_an_empty_window_invites_a_drop(self):
        save_flat("two wörds.png", GREEN)
        self.open()
        self.until_message()
        self.press("n", "v", "x", "space", "F5", "m", "shift+m")
        self.drop("two wörds.png")
        self.until_shows(GREEN)
        self.assertEqual(os.listdir(), ["two wörds.png"])

    def test_a_changed_file_is_reloaded_and_the_view_kept(self):
        save("in.png", noise(seed=1))
        self.open("in.png")
        self.until_shows(self.shot("in.png"))
        self.press("plus")
        zoomed = "--fov", 2 * np.degrees(np.arctan(1 / 1.2))
        save("in.png", noise(seed=2))
        self.until_shows(self.shot("in.png", *zoomed))
        pathlib.Path("in.png").write_text("broken")
        self.until_message()
        save("new.png", noise(256))
        os.replace("new.png", "in.png")
        self.until_shows(self.shot("in.png", *zoomed))

    def test_a_preview_gives_way_to_the_full_picture(self):
        save("in.jpg", np.tile(noise(512), (8, 8, 1)))
        self.open("in.jpg", "--fov", 20, "--max-texture-size", 256)
        self.until_shows(self.shot("in.jpg", "--fov", 20))

    def test_saving_never_overwrites(self):
        os.mkdir("trip")
        save("trip/in.png", colours())
        for name in "in-view.png", "in-square.png":
            pathlib.Path("trip", name).write_text("mine")
        self.open("trip/in.png", "--yaw", 40, details=True)
        expected = self.shot("trip/in.png", "--yaw", 40)
        self.until("the picture", lambda: alike(self.pixels()[:99, -99:], expected[:99, -99:]))
        self.press("v", "v", "x")
        self.quit()  # which must wait for the files

        self.assertEqual(sorted(os.listdir("trip")), [
            "in-square-2.png", "in-square.png", "in-view-2.png", "in-view-3.png", "in-view.png",
            "in.png"])
        for name in "in-view.png", "in-square.png":
            self.assertEqual(pathlib.Path("trip", name).read_text(), "mine")
        self.assert_alike(load("trip/in-view-2.png"), expected, 0)
        self.run_program("convert", "trip/in.png", "square.png")
        self.assert_alike(load("trip/in-square-2.png"), load("square.png"), 0)
        facts = json.loads(self.run_program("info", "trip/in-square-2.png", "--json").stdout)
        self.assertEqual(facts["layout"], "quincunx")

    def test_the_square_of_a_gain_map_jpeg_is_one_too(self):
        pathlib.Path("in.jpg").write_bytes(
            gain_maps.gain_jpeg(colours(), noise(), gain_maps.as_xmp(gain_maps.RULE)))
        self.open("in.jpg", details=True)
        self.until_says("Exposure")
        self.press("x")
        self.quit()
        self.run_program("convert", "in.jpg", "square.jpg")
        saved = pathlib.Path("in-square.jpg").read_bytes()
        self.assertIn(gain_maps.HDRGM.encode(), saved)
        self.assertEqual(saved, pathlib.Path("square.jpg").read_bytes())

    def test_the_saved_square_is_level(self):
        save("in.png", colours())
        subprocess.run(["exiftool", "-q", "-overwrite_original", "-ProjectionType=equirectangular",
                        "-PosePitchDegrees=30", "in.png"], check=True)
        self.open("in.png")
        self.until_shows(self.shot("in.png"))
        self.press("x")
        self.quit()
        # The camera looked 30 degrees up, so the true zenith is 60 above its picture's centre.
        self.assert_alike(viewing.middle(load("in-square.png")), viewing.colour_at(0, 60), 3)

    def test_saving_goes_on_when_the_folder_has_gone(self):
        os.mkdir("card")
        save_flat("card/in.png", RED)
        self.open("card/in.png")
        self.until_shows(RED)
        shutil.rmtree("card")
        self.press("v", "x")
        self.quit()
        self.assertEqual(os.listdir(), ["in-view.png"])
        self.assertIn("Not saved: card/in.png", self.said_so_far())

    def test_the_square_of_a_partial_jpeg_is_transparent_outside(self):
        save_flat("part.jpg", (200, 200, 200))
        self.open("part.jpg", "--span", 140)
        self.until_shows(200)
        self.press("x")
        self.quit()
        square = load("part-square.png")
        self.assertEqual(viewing.middle(square)[3], 0)
        self.assert_alike(square[-1, len(square) // 2], (200, 200, 200, 255))


if __name__ == "__main__":
    unittest.main()
