#!/usr/bin/env python
from recalque.cli import main

if __name__ == "__main__":
    main()
