"""`python -m cadgen` is the `cadgen` command."""

from cadgen.cli import main

if __name__ == "__main__":
    main()
