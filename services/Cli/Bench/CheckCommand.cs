using System.CommandLine;
using Calibration.Bench.Setup;
using Calibration.Cli.Reports;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using static Calibration.Contracts.V1.BenchCheckResult.Types;

namespace Calibration.Cli.Bench;

/// <summary><c>calib bench check</c>: tries the wiring.</summary>
internal static class CheckCommand
{
    public static Command Create()
    {
        var setup = new Option<string>("--setup")
        {
            Description = "The file that names the bench's instruments.",
            HelpName = "FILE",
            Required = true,
        };
        var command = new Command(
            "check",
            "Identify and read each instrument, and set no pressure. Exit status 1 if one fails."
        )
        {
            setup,
        };
        return Report.Printing(command, line =>
            Terminal.Run(line, terminal => Check(line.GetRequiredValue(setup), terminal))
        );
    }

    private static Answer Check(string file, Terminal terminal)
    {
        using var rig = new Rig(BenchFile.Read(file), new());
        var result = new BenchCheckResult();
        foreach (var one in BenchCheck.Run(rig))
        {
            terminal.Interrupted.ThrowIfCancellationRequested();
            var readings = one.Readings.Select(reading => new Reading
            {
                Value = Rounding.ToDouble(reading.Value),
                Unit = reading.Unit,
                RawReply = reading.Raw,
            });
            result.Instruments.Add(
                new BenchCheckResult.Types.Instrument
                {
                    Role = one.Role,
                    Identity = one.Instrument,
                    Readings = { readings },
                    Fault = BenchReport.FindingOf(one.Fault),
                }
            );
        }

        if (result.Instruments.Count == 0)
        {
            throw Api.Connection.Refusal("bench.no_instruments", file);
        }

        return new(
            result,
            report => Describe(result, report),
            result.Instruments.All(one => one.Fault is null) ? 0 : 1
        );
    }

    private static void Describe(BenchCheckResult result, Report report)
    {
        var table = new Table("lll");
        foreach (var one in result.Instruments)
        {
            table.Row(
                one.Role,
                one.Identity,
                one.Fault is null
                    ? string.Join(", ", one.Readings.Select(reading => $"{reading.Value} {reading.Unit}"))
                    : report.Wording(one.Fault)
            );
        }

        report.Add(table);
    }
}
