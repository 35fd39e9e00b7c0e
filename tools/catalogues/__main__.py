"""Add the new English to a language's catalogues, drop what is gone, and say what is left to do."""

import argparse

from tools.catalogues.files import faults, update

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m tools.catalogues", description=__doc__)
    parser.add_argument("locale", help="such as pt_BR or es")
    found = faults(update(parser.parse_args().locale))
    print("\n".join(found) or "Every text has its translation.")
    raise SystemExit(bool(found))
