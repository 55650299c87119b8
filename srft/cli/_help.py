"""The help of a subcommand: its options under headings, the everyday ones first, and an example."""

import click

from srft.cli._advice import reworded_for_command
from srft.io._file_names import OptionNeededError

# The flags under each heading, in the order of the help. A flag that is not named here is not shown.
HEADINGS = {
    "Everyday": "band state change changes earlier elements package source load plot report help",
    "Goals": "gain ripple max-nf max-input-vswr max-output-vswr max-vswr min-return-loss min-isolation stop-band "
    "average-weight",
    "Stability and bias": "min-mu stabilize degeneration feedback bias bias-side bias-current",
    "Ports and switches": "tune terminate switched switch tunable-capacitor",
    "The circuit": "topology dc response notch transformer differential balun",
    "Parts": "values parts inductors inductor-q capacitor-q capacitor-esr inductance capacitance pad via",
    "Lines": "technology substrate line-impedance commensurate port-width min-width min-gap max-size",
    "Power": "power max-voltage max-current load-pull source-pull harmonics",
    "Tolerance and yield": "tolerance robust min-gain max-gain trials distribution seed",
    "The data": "feed fixture pigtail efficiency port block columns table-z0",
    "Output": "save json choices parts-list spice layout view schematic touchstone matched networks form "
    "touchstone-version z0 frequency workers",
}
EXAMPLES = {
    "match": "srft match data/chip.s1p --band 2.4-2.48GHz --package 0402 --plot chip.png --save chip.json",
    "amplifier": "srft amplifier data/fet.s2p --band 5-6GHz --elements 2 --min-mu 1",
    "multiport": "srft multiport data/monopole_pair.s2p --band 1:2.4-2.48GHz --band 2:2.4-2.48GHz --elements 2",
    "tunable": "srft tunable data/monopole.s1p --state 704-748MHz --state 880-960MHz --elements 3",
    "analyze": "srft analyze chip.json --change L1=3.3nH",
    "retune": "srft retune 'series 0, shunt open, series 0' data/chip.s1p --band 2.4-2.48GHz --package 0402",
    "limit": "srft limit data/monopole.s1p --band 760-1020MHz",
}


class GroupedCommand(click.Command):
    """A subcommand whose help has headings and an example, and whose advice on reading a file names its own flags."""

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except OptionNeededError as error:
            raise reworded_for_command(error, ctx) from None

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Write the options under their headings, and leave out a heading that has none in this command."""
        row_by_flag = {}
        for parameter in self.get_params(ctx):
            row = parameter.get_help_record(ctx)
            if isinstance(parameter, click.Option) and row:
                row_by_flag[parameter.opts[0].removeprefix("--")] = row
        for heading, flags in HEADINGS.items():
            rows = [row_by_flag[flag] for flag in flags.split() if flag in row_by_flag]
            if rows:
                with formatter.section(heading):
                    formatter.write_dl(rows)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Write the example, on one line so that it can be pasted."""
        with formatter.section("Example"):
            formatter.write(f"  {EXAMPLES[str(self.name)]}\n")
