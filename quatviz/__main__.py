import sys

from quatviz.cli import main

sys.exit(main())
