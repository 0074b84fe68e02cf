#!/usr/bin/env python
"""Django's commands. The embedded database and broker are started for them unless they run already."""

import sys

from bilexweb.cli.manage import main

if __name__ == "__main__":
    sys.exit(main(sys.argv))
