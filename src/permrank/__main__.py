"""The command line, as `python -m permrank`."""

from permrank._cli import main

if __name__ == "__main__":
    main(prog_name="permrank")
