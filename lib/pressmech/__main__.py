"""`python -m pressmech` is the `pressmech` command."""

import sys
from importlib import import_module

if __name__ == "__main__":
    sys.exit(import_module("pressmech_kit.cli").main())
