"""``python -m fogpat``."""

from fogpat.cli import main

raise SystemExit(main())
