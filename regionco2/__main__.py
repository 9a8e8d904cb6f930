"""``python -m regionco2``."""

from regionco2.cli import main

if __name__ == "__main__":
    main()
