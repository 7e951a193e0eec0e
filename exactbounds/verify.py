"""`python -m exactbounds.verify`, the same as `exactbounds verify`."""

import sys

from exactbounds.cli import main

if __name__ == "__main__":
    raise SystemExit(main(["verify", *sys.argv[1:]]))
