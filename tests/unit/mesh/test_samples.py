"""Every file in the folder MF_SAMPLE_MESHES against its MANIFEST.tsv."""
import csv
import os
import re
import sys
from pathlib import Path

from support import MeshTest, fingerprint, main, probe

FOLDER = Path(os.environ.get("MF_SAMPLE_MESHES") or os.devnull)


class Samples(MeshTest):
    def check(self, row):
        path = FOLDER / row["file"]
        whole = re.sub(r"\.\d+\.\d+$", "", row["file"])
        if whole != row["file"]:
            self.assertEqual(self.info(path), self.info(FOLDER / whole))
            self.assertEqual(fingerprint(path), fingerprint(FOLDER / whole))
            return
        if "not a flow mesh" in row["note"] and probe("info", path).returncode == 2:
            return
        info = self.info(path)
        self.assertEqual(info["dimension"], int(row["dim"]))
        # The manifest's volume is by corner nodes.
        self.assert_near(info["volume"], float(row["volume"]), 0.05 if info["curved"] else 1e-8)
        found = {s["id"]: s for s in info["side_sets"]}
        most = 2 if re.search("HEX|WEDGE|PYRAMID", row["element_types"]) else 1
        for entry in filter(None, row["side_sets"].split(";")):
            number, name, count = entry.split(":")
            self.assertEqual(found[int(number)]["name"], name)
            self.assertTrue(int(count) <= found[int(number)]["faces"] <= most * int(count), entry)
        self.convert(path, self.folder / "converted.exo")
        self.assertEqual(self.info(self.folder / "converted.exo"), info)

    def test_manifest(self):
        with open(FOLDER / "MANIFEST.tsv", newline="") as manifest:
            for row in csv.DictReader(manifest, delimiter="\t"):
                with self.subTest(row["file"]):
                    self.check(row)


if __name__ == "__main__":
    if not (FOLDER / "MANIFEST.tsv").exists():
        sys.exit(77)
    main()
