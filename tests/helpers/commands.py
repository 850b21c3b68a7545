"""Running the command line in this process."""

import shlex

from click.testing import CliRunner

from permrank._cli import main


def run(command, stdin=None):
    return CliRunner().invoke(main, shlex.split(command), input=stdin, catch_exceptions=False)


def output(command, stdin=None):
    result = run(command, stdin)
    assert (result.exit_code, result.stderr) == (0, "")
    return result.stdout
