import sys

from survlib.cli import main

sys.exit(main())
