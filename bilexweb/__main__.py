import sys

from bilexweb.cli.main import main

sys.exit(main())
