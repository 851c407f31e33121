"""`python -m pressmech` is the `pressmech` command."""

import sys

from pressmech.cli import main

if __name__ == "__main__":
    sys.exit(main())
