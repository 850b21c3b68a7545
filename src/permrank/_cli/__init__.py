"""The `permrank` command."""

import click

from permrank._cli.counting import count, explain
from permrank._cli.errors import Commands
from permrank._cli.formulas import gf, growth, guess
from permrank._cli.listing import list_members, sample
from permrank._cli.lookup import check, rank, unrank
from permrank._cli.pictures import heatmap, plot
from permrank._cli.stats import stats


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="permrank", message="%(package)s %(version)s")
def main() -> None:
    """Count, rank, unrank, list and sample pattern-avoiding permutations, exactly.

    \b
    A BASIS names the patterns to avoid:
      231               one pattern
      2413,3142         several
      2-41-3            vincular: entries with no dash between them are adjacent
      consecutive:123   all entries adjacent
      mesh:12:01+10     mesh: the column and row of each shaded box, from 0
      '(231,{1},{1})'   bivincular: the shaded columns, then the shaded rows
      'pop:4:1>2+1>4'   partially ordered: of length 4, with entry 1 above 2 and 4
      '3{bar 5}241'     one barred entry
      all               no pattern: every permutation
      dyck              Dyck words, in place of permutations

    \b
    Examples:
      permrank count 231 7
      permrank unrank 231 7 162
      permrank sample 1324 14 -k 5 | permrank rank 1324

    The exit status is 0, or 1 when the answer is no, or 2 for bad input or a limit.
    """


main.add_command(count)
main.add_command(gf)
main.add_command(guess)
main.add_command(growth)
main.add_command(unrank)
main.add_command(rank)
main.add_command(list_members)
main.add_command(sample)
main.add_command(check)
main.add_command(stats)
main.add_command(plot)
main.add_command(heatmap)
main.add_command(explain)
