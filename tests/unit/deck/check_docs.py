"""Checks that the key reference and the JSON Schema match the table of keys, or rewrites them."""

import argparse
import json
import pathlib
import subprocess
import sys

BEGIN = "<!-- Generated from io/deck/keys.c by the build target update_deck_docs. -->\n"
END = "<!-- End of the generated part. -->\n"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("printer")
    parser.add_argument("docs", type=pathlib.Path)
    parser.add_argument("--write", action="store_true")
    arguments = parser.parse_args()

    reference = subprocess.check_output([arguments.printer], encoding="utf-8")
    schema = subprocess.check_output([arguments.printer, "schema"], encoding="utf-8")
    assert json.loads(schema)["required"] == ["mesh"]

    page = arguments.docs / "deck.md"
    before, rest = page.read_text(encoding="utf-8").split(BEGIN)
    expected = {
        page: f"{before}{BEGIN}\n{reference}\n{END}{rest.split(END)[1]}",
        arguments.docs / "deck.schema.json": schema,
    }
    for path, text in expected.items():
        if arguments.write:
            path.write_text(text, encoding="utf-8")
        elif path.read_text(encoding="utf-8") != text:
            sys.exit(f"{path} differs from the table of keys: build the target update_deck_docs")


if __name__ == "__main__":
    main()
